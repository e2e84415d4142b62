// What every view of a plan begins with: how good it is, and whatever needs attention.

import { change, state } from "./api.js";
import { button, counted, disclosure, h } from "./dom.js";
import { link } from "./header.js";
import { isReady, updatePlan } from "./job.js";

export const title = (text) => h("h1", { tabindex: -1, "data-key": "title" }, text);

export const dateName = (date) => state.board.dates.find(([each]) => each === date)?.[1].split(":")[0];

// A line in a list of changes, which gives its date only if the list `hasDates`.
export const changeLine = (name, date, text, hasDates) => h("li", {}, h("b", {}, h("bdi", {}, name)), hasDates && date && h("span.soft", {}, ` ${dateName(date) ?? date}`), ": ", text);

export function result() {
  const { board } = state;
  const guides = board.guides != null && `${counted(board.guides, "guide")} at work. `;
  return h("div.result", {},
    board.date && board.dates.length === 1 && h("p.soft.date", {}, dateName(board.date)),
    title(board.headline),
    disclosure("proof", [guides, `${board.verdict}.`], h("p.soft", {}, h("b", { id: "figures" }, `${board.figures}.`), " ", [board.proof, ...board.remarks].join(" "))),
  );
}

export function notices(warnings = state.board.warnings) {
  const { is_stale, doubts, tables } = state.project;
  const why = doubts.length ? "Answer the questions" : "See what to fix";
  return [
    conflicts(),
    warnings.map((text) => h("p.caution", {}, text)),
    tables.tourists?.set_aside > 0 && h("p.caution", {}, `${counted(tables.tourists.set_aside, "row")} of your file ${tables.tourists.set_aside === 1 ? "is" : "are"} left out of this plan, and not cancelled. `, h("a", { href: link("data") }, "See why")),
    is_stale && h("div.stale", {}, h("span", {}, h("b", {}, "This plan is out of date. "), "Bookings, routes or guides have changed since it was made."), button(isReady() ? "Update the plan" : why, updatePlan, { class: "primary" }), pendingEdits()),
  ];
}

function pendingEdits() {
  const { pending, dates } = state.board;
  const line = ({ name, date, text }) => changeLine(name, date, text, dates.length > 1);
  return pending.length > 0 && disclosure("pending", `Saved, and not yet in the plan: ${counted(pending.length, "edit")}`, () => h("ul.lines", {}, pending.map(line)), { isOpen: pending.length <= 5 });
}

const KEEPING = { edit: "Keep mine", file: "Take the file's" };
const NAMESAKE = { both: "Two different people", edit: "The same: keep mine", file: "The same: take the file's" };

export function conflicts() {
  const { conflicts: all } = state.project;
  const conflict = ({ kind, identity, tourist, date, name, text }) => {
    const choice = ([keep, label]) => button(label, () => change("POST", "/conflicts", { identity, tourist, date, keep }), { "data-key": `${keep} ${identity}` });
    return h("li", {}, h("p", {}, h("b", {}, h("bdi", {}, name)), ": ", text), h("p.row", {}, Object.entries(kind === "namesake" ? NAMESAKE : KEEPING).map(choice)));
  };
  return all.length > 0 && h("section.card.conflicts", { "aria-label": "Conflicts" },
    h("h2", {}, `The newer file disagrees with ${counted(all.length, "edit")} of yours`),
    h("p.soft", {}, "Until you choose, yours holds", all.some(({ kind }) => kind === "namesake") && ", and a booking like it counts as somebody else's", "."),
    h("ul.lines", {}, all.map(conflict)),
  );
}
