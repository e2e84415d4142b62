// The Board tab: departures, groups and the waiting list.

import { reloadBoard, state } from "./api.js";
import { editBooking } from "./booking.js";
import { arrange, button, byKey, counted, departure, disclosure, fill, h, isNarrow, number, people, redraw, unseen } from "./dom.js";
import { filePicker } from "./files.js";
import { datePicker } from "./header.js";
import { startJob } from "./job.js";
import { dropTarget, listenForMoves } from "./moving.js";
import { openGroup } from "./panel.js";
import { choiceTiles, searchBox, searchResults } from "./search.js";
import { notices, result } from "./summary.js";
import { whomToTell } from "./telling.js";
import { takeFiles } from "./uploads.js";

const MOST_IDLE_LANES = 25; // With more departures, those that nobody takes or wants are left out.
const RANKS = { 0: "not chosen", 2: "2nd choice", 3: "3rd choice" };
let parts = null;
let drawn = new Map();

export function drawBoard(page) {
  const { board } = state;
  if (!parts?.lanes.isConnected) {
    parts = { top: h("div.top"), side: h("div.side"), lanes: h("div.lanes") };
    for (const area of [parts.lanes, parts.side]) listenForMoves(area);
    fill(page, Object.values(parts));
  }
  redraw(parts.top, result(), notices(), tools(), choiceTiles(), searchResults());
  const [earlier, focused] = [drawn, document.activeElement];
  drawn = new Map();
  // What has not changed stays in the page, which is what makes an edit quick.
  const kept = (about, make) => {
    const key = JSON.stringify([state.project.id, ...about]);
    return drawn.set(key, earlier.get(key) ?? make()).get(key);
  };
  const lanes = board.routes.filter((lane) => lane.running || lane.unmet || board.routes.length <= MOST_IDLE_LANES);
  lanes.sort((one, other) => (one.start ?? "").localeCompare(other.start ?? ""));
  parts.lanes.classList.toggle("folded", board.is_folded);
  arrange(parts.lanes, lanes.map((lane) => routeLane(lane, kept)));
  if (!focused.isConnected && focused.dataset.key) byKey(focused.dataset.key)?.focus({ preventScroll: true });
  redraw(parts.side, whomToTell(), waitingList(board));
}

function tools() {
  return h("div.tools", {},
    datePicker("board"),
    searchBox(),
    button("Add a booking", () => editBooking()),
    filePicker("Add a file of bookings", (files) => takeFiles(files, "tourists")),
    button("Improve the rest", () => startJob("improve"), { title: "Searches on from this plan. Whatever is locked stays." }),
  );
}

function routeLane(lane, kept) {
  const name = departure(lane);
  const section = kept(["lane", name], () => h("section.lane", { "aria-label": name }, h("div.title"), h("div.groups")));
  const load = lane.running ? `${people(lane.people)} in ${counted(lane.running, "group")}` : "Nobody goes";
  const unmet = lane.unmet > 0 && ` · ${number(lane.unmet)} more wanted it`;
  const isOpen = !state.board.is_folded || state.unfolded.has(name);
  const spare = () => dropTarget(h("div.group.spare", {}, h("span.soft", {}, "New group")), { route: lane.route, start: lane.start });
  const off = (group) => state.board.off.includes(group.guide);
  fill(section.firstChild, h("h2", {}, lane.times && h("span.time", {}, lane.times), " ", lane.route), h("span.soft", {}, load, unmet), state.board.is_folded && pager(lane, isOpen));
  arrange(section.lastChild, [
    ...lane.groups.map((group) => kept([group, lane.max_size, off(group), group.parties.map(pendingMark)], () => groupCard(group, lane, off(group)))),
    isOpen && lane.running < lane.max_groups && kept(["spare", name], spare),
  ]);
  return section;
}

function pager(lane, isOpen) {
  const [name, end] = [departure(lane), lane.first + lane.groups.length];
  const go = (label, first, key = label) => {
    const onclick = () => {
      if (first == null) state.unfolded.delete(name);
      else state.unfolded.set(name, first);
      reloadBoard();
    };
    return h("button.small", { type: "button", "data-key": `${key} ${name}`, onclick }, label, unseen(` of ${name}`));
  };
  if (!isOpen) return h("span.row", {}, lane.running > 0 && go("Show groups", 0, "fold"));
  const isPaged = lane.groups.length < lane.running;
  return h("span.row", {},
    isPaged && h("span.soft", {}, `${lane.first + 1} to ${end}`),
    lane.first > 0 && go("Earlier groups", lane.first - 1),
    end < lane.running && go("More groups", end),
    go("Hide groups", null, "fold"),
  );
}

function groupCard(group, lane, isOff) {
  const head = h("button.head", { type: "button", "data-key": `group ${group.id}`, onclick: () => openGroup(group.id) },
    h("span.who", {}, group.guide ?? group.name), " ",
    isOff && h("span.tag.alarm", {}, "is off"), " ",
    group.locked && h("span.tag", {}, "locked"), " ",
    h("span.size", {}, `${group.people} of ${lane.max_size}`), " ",
    h("span.dots", { "aria-hidden": "true" }),
  );
  const card = h("section.group", { "aria-label": group.name },
    h("h3", {}, head),
    h("p.soft", {}, [group.language, group.guide && group.name].filter(Boolean).join(" · ")),
    h("div.parties", {}, group.parties.map(chip)),
  );
  return dropTarget(card, { group: group.id });
}

function pendingMark({ id }) {
  const edits = state.board.pending.filter(({ party, date }) => party === id && date === state.board.date);
  return edits.length > 0 && (edits.some((each) => each.is_cancelled) ? "cancellation pending" : "edit pending");
}

function chip(party, index) {
  const mark = pendingMark(party);
  const choice = party.rank != null && party.rank !== 1 && (RANKS[party.rank] ?? "later choice");
  return h("button.party", { type: "button", draggable: "true", tabindex: index ? -1 : 0, "data-party": party.id, "data-key": `party ${party.id}` },
    h("span.who", {}, party.names[0]), " ",
    party.people > 1 && h("span.more", {}, `+${party.people - 1}`), " ",
    party.locked && h("span.tag", {}, "locked"), " ",
    mark && h("span.tag.alarm", {}, mark), " ",
    choice && h(party.rank ? "span.tag" : "span.tag.alarm", {}, choice), " ",
    party.ages && h("span.ages", {}, unseen("aged "), party.ages),
  );
}

// Those who wait for the same reason are listed under it once.
function waitingList({ waiting, people_waiting }) {
  const alike = new Map();
  for (const party of waiting) alike.set(party.reason, [...(alike.get(party.reason) ?? []), party]);
  const unlisted = people_waiting - waiting.reduce((sum, party) => sum + party.people, 0);
  const list = () => [
    [...alike].map(([reason, parties]) => h("div.parties.alike", {}, h("p.soft", {}, reason), parties.map(chip))),
    unlisted > 0 && h("p.soft", {}, `And ${people(unlisted)} more, whom a search finds.`),
  ];
  const content = people_waiting
    ? disclosure("waiting", h("h2", {}, `Waiting list (${people(people_waiting)})`), list, { isOpen: !isNarrow() })
    : h("div.title", {}, h("h2", {}, "Waiting list"), h("span.soft", {}, "Nobody waits"));
  return dropTarget(h(people_waiting ? "section.card.group" : "section.card.group.empty", { "aria-label": "Waiting list" }, content), {});
}
