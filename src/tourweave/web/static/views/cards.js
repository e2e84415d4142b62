// The places on the board that hold parties: groups, room for a new group, and the waiting list.

import { el, isNarrow } from "../lib/element.js";
import { tr, trn } from "../lib/i18n.js";
import { NEGLIGIBLE, dotted, gainText, people } from "../lib/phrases.js";
import { dropHandlers } from "../state/moves.js";
import { groupKey, partyKey, select } from "../state/selection.js";
import { currentBoard, state } from "../state/store.js";
import { h } from "../vendor/preact.js";
import { Disclosure, Memo, button } from "../widgets/controls.js";

/** @typedef {ReturnType<typeof cardMarks>} Marks */

const WAITING = "waiting";

/** @param {Api.Destination} destination */
function targetKey({ group, route, start }) {
  if (group != null) return groupKey(group);
  return route != null ? `new ${route} ${start}` : WAITING;
}

/** What cards show besides the plan: pending edits by party, and the highlighted party's moves by target. */
export function cardMarks() {
  const board = currentBoard();
  /** @type {Map<string | null, string>} */
  const pending = new Map();
  for (const { party, date, is_cancelled } of board.pending) {
    if (date !== board.date) continue;
    if (is_cancelled) pending.set(party, tr("cancellation pending"));
    else if (!pending.has(party)) pending.set(party, tr("edit pending"));
  }
  return { pending, moves: new Map(state.highlight?.moves.map((move) => [targetKey(move), move])) };
}

/**
 * What moving the highlighted party here would do.
 * @param {Api.Destination} destination
 * @param {Marks} marks
 */
function verdict(destination, { moves }) {
  const move = moves.get(targetKey(destination));
  if (!move) return null;
  if (move.fault) return el("p.verdict.barred", {}, move.fault);
  const gain = move.gain ?? 0;
  return el(
    gain >= -NEGLIGIBLE ? "p.verdict.gain" : "p.verdict.loss",
    {},
    verdictText(move, gain, !moves.has(WAITING)),
  );
}

/** @param {Api.Move} move @param {number} gain @param {boolean} isWaiting */
function verdictText({ route, group }, gain, isWaiting) {
  if (!route) return tr("They would wait");
  if (!group && (isWaiting || Math.abs(gain) < NEGLIGIBLE)) return tr("One more group");
  return isWaiting ? tr("Has room") : gainText(gain);
}

/** @param {string} key */
const isSelected = (key) => state.highlight?.key === key;

/** @param {{group: Api.Group, maxSize: number, marks: Marks}} props */
export function GroupCard({ group, maxSize, marks }) {
  const destination = { group: group.id };
  const isOff = group.guide != null && currentBoard().off.includes(group.guide);
  const pending = group.parties.map(({ id }) => marks.pending.get(id));
  const selectedParty = group.parties.find(({ id }) => isSelected(partyKey(id)))?.id;
  const content = () => [
    el("h3", {}, groupHead(group, maxSize, isOff)),
    el("p.soft", {}, dotted(group.language, group.guide && group.name)),
    el("div.parties", {}, partyChips(group.parties, marks)),
  ];
  return el("section.group", { "aria-label": group.name, ...dropHandlers(destination) }, [
    // An edit changes few groups. Skipping the others keeps it quick on a large board.
    h(Memo, { inputs: [group, maxSize, isOff, isSelected(groupKey(group.id)), selectedParty, pending], content }),
    verdict(destination, marks),
  ]);
}

/**
 * A label within a button, with a space after it for screen readers.
 * @param {string} text
 */
const tag = (text, isAlarm = false) => [el(isAlarm ? "span.tag.alarm" : "span.tag", {}, text), " "];

/** @param {Api.Group} group @param {number} maxSize @param {boolean} isOff */
function groupHead(group, maxSize, isOff) {
  const key = groupKey(group.id);
  const label = [
    el("span.who", {}, group.guide ?? group.name),
    " ",
    isOff && tag(tr("is off"), true),
    group.locked && tag(tr("locked")),
    el("span.size", {}, tr("{people} of {most}", { people: group.people, most: maxSize })),
    " ",
    el("span.dots", { "aria-hidden": true }),
  ];
  return button(label, () => select("group", group.id), {
    class: isSelected(key) ? "head selected" : "head",
    "data-key": key,
  });
}

/**
 * Tab reaches the first party of a list, and the arrow keys reach the others.
 * @param {Api.Party[]} parties
 * @param {Marks} marks
 */
function partyChips(parties, marks) {
  const ranks = [tr("not chosen"), "", tr("2nd choice"), tr("3rd choice")];
  const aged = tr("aged");
  return parties.map(({ id, names, people, locked, rank, ages }, index) => {
    const key = partyKey(id);
    const pending = marks.pending.get(id);
    const attributes = { key, draggable: true, tabindex: index ? -1 : 0, "data-party": id, "data-key": key };
    return el(isSelected(key) ? "button.party.selected" : "button.party", { type: "button", ...attributes }, [
      el("span.who", {}, names[0]),
      " ",
      people > 1 && [el("span.more", {}, `+${people - 1}`), " "],
      locked && tag(tr("locked")),
      pending && tag(pending, true),
      rank != null && rank !== 1 && tag(ranks[rank] ?? tr("later choice"), rank === 0),
      ages && el("span.ages", {}, [el("span.unseen", {}, `${aged} `), ages]),
    ]);
  });
}

/** @param {{lane: Api.Lane, marks: Marks}} props */
export function NewGroup({ lane: { route, start }, marks }) {
  return el("div.group.spare", dropHandlers({ route, start }), [
    el("span.soft", {}, tr("New group")),
    verdict({ route, start }, marks),
  ]);
}

/** @param {{marks: Marks}} props */
export function WaitingList({ marks }) {
  const { waiting, people_waiting: count } = currentBoard();
  const content = count
    ? h(Disclosure, {
        id: "waiting",
        title: el("h2", {}, tr("Waiting list ({people})", { people: people(count) })),
        content: () => waitingParties(waiting, count, marks),
        startsOpen: !isNarrow(),
      })
    : el("div.title", {}, [el("h2", {}, tr("Waiting list")), el("span.soft", {}, tr("Nobody waits"))]);
  const attributes = { "aria-label": tr("Waiting list"), ...dropHandlers({}) };
  return el(count ? "section.card.group" : "section.card.group.empty", attributes, [content, verdict({}, marks)]);
}

/**
 * Those who wait for the same reason are listed under it once.
 * @param {Api.Party[]} parties
 * @param {number} count of all who wait, listed or not
 * @param {Marks} marks
 */
function waitingParties(parties, count, marks) {
  const lists = [...new Set(parties.map((party) => party.reason))].map((reason) => {
    const alike = parties.filter((party) => party.reason === reason);
    return el("div.parties.alike", { key: reason }, [el("p.soft", {}, reason), partyChips(alike, marks)]);
  });
  const unlisted = count - parties.reduce((sum, party) => sum + party.people, 0);
  const rest = trn(
    "And {n:,} person more, whom a search finds.",
    "And {n:,} people more, whom a search finds.",
    unlisted,
  );
  return [lists, unlisted > 0 && el("p.soft", {}, rest)];
}
