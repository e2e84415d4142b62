// What every view of a plan begins with: how good it is, and whatever needs attention.

import { change, state } from "./api.js";
import { button, counted, disclosure, h } from "./dom.js";
import { link } from "./header.js";
import { isReady, updatePlan } from "./job.js";

export const title = (text) => h("h1", { tabindex: -1, "data-key": "title" }, text);

export const dateName = (date) => state.board.dates.find(([each]) => each === date)?.[1].split(":")[0];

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
    is_stale && h("div.stale", {}, h("span", {}, h("b", {}, "This plan is out of date. "), "Bookings, routes or guides have changed since it was made."), button(isReady() ? "Update the plan" : why, updatePlan, { class: "primary" })),
  ];
}

export function conflicts() {
  const { conflicts: all } = state.project;
  const settle = ({ tourist, date }, keep) => change("POST", "/conflicts", { tourist, date, keep });
  const conflict = (each) =>
    h("li", {},
      h("p", {}, h("b", {}, each.name), ": ", each.text),
      h("p.row", {}, button("Keep mine", () => settle(each, "edit"), { "data-key": `mine ${each.tourist}` }), button("Take the file's", () => settle(each, "file"), { "data-key": `file ${each.tourist}` })),
    );
  return all.length > 0 && h("section.card.conflicts", { "aria-label": "Conflicts" },
    h("h2", {}, `The newer file disagrees with ${counted(all.length, "edit")} of yours`),
    h("p.soft", {}, "Until you choose, yours holds."),
    h("ul.lines", {}, all.map(conflict)),
  );
}
