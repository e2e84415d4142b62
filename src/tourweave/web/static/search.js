// Finding people on any date: by some words, or by the choice that they got.

import { latest, load, reloadBoard, state } from "./api.js";
import { byKey, counted, h, number, people } from "./dom.js";
import { link } from "./header.js";
import { openParty } from "./panel.js";
import { dateName } from "./summary.js";

const CHOICES = { first: "First choice", second: "Second choice", third: "Third choice", later: "A later choice", none: "None of their choices", waiting: "Waiting" };
const PAUSE_MS = 150;
let [text, choice, timer, project] = ["", null, null, null];

export function searchBox() {
  if (project !== state.project.id) [text, choice, project] = ["", null, state.project.id];
  const oninput = ({ target }) => {
    [text, choice] = [target.value, null];
    clearTimeout(timer);
    timer = setTimeout(state.draw, PAUSE_MS);
  };
  const placeholder = `Find a name, booking, hotel or guide${state.board.dates.length > 1 ? " on any date" : ""}`;
  return h("input", { type: "search", value: text, placeholder, "aria-label": "Search", "data-key": "search", oninput });
}

export function choiceTiles() {
  const met = Object.entries(state.board.choices).filter(([name, count]) => count > 0 || !["later", "waiting"].includes(name));
  const tile = ([name, count]) => {
    const onclick = () => {
      [text, choice] = ["", choice === name ? null : name];
      state.draw();
    };
    return h("button.tile", { type: "button", "aria-pressed": String(choice === name), "data-key": `choice ${name}`, onclick }, h("b", {}, number(count)), " ", CHOICES[name]);
  };
  return met.length > 0 && h("div.tiles", { role: "group", "aria-label": "Choices met" }, met.map(tile));
}

export function searchResults() {
  if (!text.trim() && !choice) return null;
  const finds = latest("/search", choice ? { choice } : { text: text.trim(), date: null });
  const found = (each) =>
    h("li", {}, h("button.option", { type: "button", "data-key": `found ${each.date} ${each.tourist}`, onclick: () => goTo(each) },
      h("span", {}, each.name, each.people > 1 && ` (${people(each.people)})`, " ", h("small.soft", {}, !choice && state.board.dates.length > 1 && `${dateName(each.date)} · `, each.where))));
  const heading = choice ? CHOICES[choice] : finds ? `${counted(finds.total, "match", "matches")}` : "Searching…";
  return h("section.card.finds", { "aria-label": "Found" },
    h("h2", { "aria-live": "polite" }, heading),
    finds?.total > 0 && h("ul", { "data-scroll": `${choice} ${text}` }, finds.first.map(found)),
    finds?.total === 0 && h("p.soft", {}, "Nobody."),
    finds?.total > finds?.first.length && h("p.soft", {}, `These are the first ${finds.first.length} of ${number(finds.total)}.`),
  );
}

async function goTo({ tourist, date, lane, place }) {
  if (lane) state.unfolded.set(lane, place);
  const isElsewhere = date !== state.date;
  Object.assign(state, { date, tab: "board" });
  history.pushState(null, "", link("board"));
  if (!choice) text = "";
  await (isElsewhere ? load(state.project.id) : reloadBoard());
  state.draw();
  if (!choice) byKey(`party ${tourist}`)?.scrollIntoView({ block: "center" });
  openParty(tourist);
}
