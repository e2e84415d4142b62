// The Board tab: how good the plan is, the tools, and a lane for each departure.

import { addBooking } from "../workflows/booking.js";
import { startJob } from "../workflows/jobs.js";
import { uploadFiles } from "../workflows/uploads.js";
import { el } from "../lib/element.js";
import { tr, trn } from "../lib/i18n.js";
import { departureName, dotted, people } from "../lib/phrases.js";
import { partyHandlers } from "../state/moves.js";
import { dateName, reloadBoard } from "../state/project.js";
import { currentBoard, state } from "../state/store.js";
import { h } from "../vendor/preact.js";
import { Disclosure, button, pageTitle } from "../widgets/controls.js";
import { filePicker } from "../widgets/files.js";
import { WhomToTell } from "./calls.js";
import { GroupCard, NewGroup, WaitingList, cardMarks } from "./cards.js";
import { ChoiceTiles, SearchBox, SearchResults } from "./search.js";
import { DatePicker, Notices } from "./summary.js";

const MOST_IDLE_LANES = 25; // With more departures, those that nobody takes or wants are left out.

export function BoardPage() {
  const board = currentBoard();
  const marks = cardMarks();
  const lanes = board.routes
    .filter((lane) => lane.running || lane.unmet || board.routes.length <= MOST_IDLE_LANES)
    .sort((one, other) => (one.start ?? "").localeCompare(other.start ?? ""))
    .map((lane) => h(Lane, { key: lane.key, lane, marks }));
  return [
    el("div.top", {}, [
      h(Result, {}),
      h(Notices, { warnings: board.warnings }),
      h(Tools, {}),
      h(ChoiceTiles, {}),
      h(SearchResults, {}),
    ]),
    el("div.side", partyHandlers, [h(WhomToTell, {}), h(WaitingList, { marks })]),
    el(board.is_folded ? "div.lanes.folded" : "div.lanes", partyHandlers, lanes),
  ];
}

function Result() {
  const { date, dates, headline, guides, verdict, figures, proof, remarks } = currentBoard();
  const title =
    guides == null
      ? tr("{sentence}.", { sentence: verdict })
      : trn("{n:,} guide at work. {verdict}.", "{n:,} guides at work. {verdict}.", guides, { verdict });
  const content = el("p.soft", {}, [
    el("b", { id: "figures" }, tr("{sentence}.", { sentence: figures })),
    [proof, ...remarks].map((sentence) => [" ", sentence]),
  ]);
  return el("div.result", {}, [
    date && dates.length === 1 && el("p.soft.date", {}, dateName(date)),
    pageTitle(headline),
    h(Disclosure, { id: "proof", title, content }),
  ]);
}

function Tools() {
  const improving = { title: tr("Searches on from this plan. Whatever is locked stays.") };
  return el("div.tools", {}, [
    h(DatePicker, { tab: "board" }),
    h(SearchBox, {}),
    button(tr("Add a booking"), addBooking),
    filePicker(tr("Add a file of bookings"), (files) => uploadFiles(files, "tourists")),
    button(tr("Improve the rest"), () => startJob("improve"), improving),
  ]);
}

/** @param {{lane: Api.Lane, marks: import("./cards.js").Marks}} props */
function Lane({ lane, marks }) {
  const isFolded = currentBoard().is_folded;
  const isOpen = !isFolded || state.unfolded.has(lane.key);
  const load = lane.running
    ? trn("{people} in {n:,} group", "{people} in {n:,} groups", lane.running, { people: people(lane.people) })
    : tr("Nobody goes");
  const unmet = lane.unmet > 0 && tr("{n:,} more wanted it", { n: lane.unmet });
  return el("section.lane", { "aria-label": departureName(lane) }, [
    el("div.title", {}, [
      el("h2", {}, [lane.times && el("span.time", {}, lane.times), " ", lane.route]),
      el("span.soft", {}, dotted(load, unmet)),
      isFolded && el("span.row", {}, pager(lane, isOpen)),
    ]),
    el("div.groups", {}, [
      lane.groups.map((group) => h(GroupCard, { key: group.id, group, maxSize: lane.max_size, marks })),
      isOpen && lane.running < lane.max_groups && h(NewGroup, { lane, marks }),
    ]),
  ]);
}

/**
 * On a large day, a lane shows one page of its groups, or none.
 * @param {Api.Lane} lane
 * @param {boolean} isOpen
 */
function pager(lane, isOpen) {
  const values = { departure: departureName(lane) };
  const end = lane.first + lane.groups.length;
  /** @type {(key: string, first: number | null, label: string, fullLabel: string) => Children} */
  const go = (key, first, label, fullLabel) => {
    const onClick = () => {
      if (first === null) state.unfolded.delete(lane.key);
      else state.unfolded.set(lane.key, first);
      reloadBoard();
    };
    return button(label, onClick, { key, class: "small", "aria-label": fullLabel, "data-key": `${key} ${lane.key}` });
  };
  if (!isOpen) return lane.running > 0 && go("fold", 0, tr("Show groups"), tr("Show groups of {departure}", values));
  return [
    lane.groups.length < lane.running &&
      el("span.soft", {}, tr("{first} to {last}", { first: lane.first + 1, last: end })),
    lane.first > 0 && go("earlier", lane.first - 1, tr("Earlier groups"), tr("Earlier groups of {departure}", values)),
    end < lane.running && go("later", end, tr("More groups"), tr("More groups of {departure}", values)),
    go("fold", null, tr("Hide groups"), tr("Hide groups of {departure}", values)),
  ];
}
