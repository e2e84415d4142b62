// The search box, the tiles that count people by the choice that they got, and what either finds.

import { el } from "../lib/element.js";
import { formatNumber, tr, trn } from "../lib/i18n.js";
import { dotted, people } from "../lib/phrases.js";
import { dateName, getCached } from "../state/project.js";
import { currentSearch, goToMatch, searchFor, toggleChoice } from "../state/search.js";
import { currentBoard } from "../state/store.js";
import { button } from "../widgets/controls.js";

/** @returns {Record<Api.Choice, string>} */
const choiceLabels = () => ({
  first: tr("First choice"),
  second: tr("Second choice"),
  third: tr("Third choice"),
  later: tr("A later choice"),
  none: tr("None of their choices"),
  waiting: tr("Waiting"),
});

export function SearchBox() {
  const hasDates = currentBoard().dates.length > 1;
  return el("input", {
    type: "search",
    value: currentSearch().text,
    placeholder: hasDates
      ? tr("Find a name, booking, hotel or guide on any date")
      : tr("Find a name, booking, hotel or guide"),
    "aria-label": tr("Search"),
    onInput: (event) => searchFor(event.currentTarget.value),
  });
}

export function ChoiceTiles() {
  const counts = /** @type {[Api.Choice, number][]} */ (Object.entries(currentBoard().choices));
  const tiles = counts
    .filter(([choice, count]) => count > 0 || !["later", "waiting"].includes(choice))
    .map(([choice, count]) => {
      const attributes = { key: choice, class: "tile", "aria-pressed": currentSearch().choice === choice };
      return button(
        [el("b", {}, formatNumber(count)), " ", choiceLabels()[choice]],
        () => toggleChoice(choice),
        attributes,
      );
    });
  return tiles.length > 0 && el("div.tiles", { role: "group", "aria-label": tr("Choices met") }, tiles);
}

export function SearchResults() {
  const { text, choice } = currentSearch();
  if (!text.trim() && !choice) return null;
  const found = getCached("/search", choice ? { choice } : { text: text.trim(), date: null });
  const count = found ? trn("{n:,} match", "{n:,} matches", found.total) : tr("Searching…");
  return el("section.card.finds", { "aria-label": tr("Found") }, [
    el("h2", { "aria-live": "polite" }, choice ? choiceLabels()[choice] : count),
    found && matchList(found.first, found.total, !choice && currentBoard().dates.length > 1),
  ]);
}

/** @param {Api.Match[]} matches @param {number} total @param {boolean} showsDates */
function matchList(matches, total, showsDates) {
  if (!total) return el("p.soft", {}, tr("Nobody."));
  const lines = matches.map((match) => matchLine(match, showsDates));
  return [
    el("ul", {}, lines),
    total > lines.length && el("p.soft", {}, tr("These are the first {n} of {total:,}.", { n: lines.length, total })),
  ];
}

/** @param {Api.Match} match @param {boolean} showsDate */
function matchLine(match, showsDate) {
  const { name, date, tourist, where } = match;
  const who = match.people > 1 ? tr("{name} ({people})", { name, people: people(match.people) }) : name;
  const label = el("span", {}, [who, " ", el("small.soft", {}, dotted(showsDate && dateName(date), where))]);
  const choose = button(label, () => goToMatch(match), { class: "option" });
  return el("li", { key: `${date} ${tourist}` }, choose);
}
