// What every view of a plan begins with: its date, and whatever needs attention.

import { updatePlan } from "../workflows/jobs.js";
import { el } from "../lib/element.js";
import { tr, trn } from "../lib/i18n.js";
import { canPlan, change } from "../state/project.js";
import { NO_DATE, linkTo } from "../state/routing.js";
import { currentBoard, currentProject } from "../state/store.js";
import { h } from "../vendor/preact.js";
import { Disclosure, button, dropdown, listItems } from "../widgets/controls.js";
import { changeText } from "../widgets/lists.js";

/** @param {{tab: string}} props */
export function DatePicker({ tab }) {
  const { dates, date } = currentBoard();
  if (dates.length < 2) return null;
  const options = dates.map(([day, label]) => [day ?? NO_DATE, label]);
  return dropdown(options, date ?? NO_DATE, (day) => (location.hash = linkTo(tab, day)), { "aria-label": tr("Date") });
}

/** @param {{warnings: string[]}} props */
export function Notices({ warnings }) {
  const { is_stale, tables } = currentProject();
  const setAside = tables.tourists?.set_aside ?? 0;
  const leftOut = trn(
    "{n:,} row of your file is left out of this plan, and not cancelled.",
    "{n:,} rows of your file are left out of this plan, and not cancelled.",
    setAside,
  );
  return [
    h(Conflicts, {}),
    warnings.map((text) => el("p.caution", {}, text)),
    setAside > 0 && el("p.caution", {}, [leftOut, " ", el("a", { href: linkTo("data") }, tr("See why"))]),
    is_stale && h(OutOfDate, {}),
  ];
}

function OutOfDate() {
  const { pending, dates } = currentBoard();
  const blocker = currentProject().doubts.length ? tr("Answer the questions") : tr("See what to fix");
  const lines = () => pending.map(({ name, date, text }) => changeText(name, text, dates.length > 1 ? date : null));
  return el("div.stale", {}, [
    el("span", {}, [
      el("b", {}, tr("This plan is out of date.")),
      " ",
      tr("Bookings, routes or guides have changed since it was made."),
    ]),
    button(canPlan() ? tr("Update the plan") : blocker, updatePlan, { class: "primary" }),
    pending.length > 0 &&
      h(Disclosure, {
        id: "pending",
        title: trn(
          "Saved, and not yet in the plan: {n:,} edit",
          "Saved, and not yet in the plan: {n:,} edits",
          pending.length,
        ),
        content: () => el("ul.lines", {}, listItems(lines())),
        startsOpen: pending.length <= 5,
      }),
  ]);
}

/** Bookings that were edited by hand, and that a newer file has otherwise. */
export function Conflicts() {
  const { conflicts } = currentProject();
  if (!conflicts.length) return null;
  const title = trn(
    "The newer file disagrees with {n:,} edit of yours",
    "The newer file disagrees with {n:,} edits of yours",
    conflicts.length,
  );
  const meanwhile = conflicts.some(({ kind }) => kind === "namesake")
    ? tr("Until you choose, yours holds, and a booking like it counts as somebody else's.")
    : tr("Until you choose, yours holds.");
  return el("section.card.conflicts", { "aria-label": tr("Conflicts") }, [
    el("h2", {}, title),
    el("p.soft", {}, meanwhile),
    el("ul.lines", {}, conflicts.map(conflictLine)),
  ]);
}

/** @param {Api.Project["conflicts"][number]} conflict */
function conflictLine({ kind, identity, tourist, date, name, text }) {
  /** @type {(keep: Api.ProjectBody<"post", "/conflicts">["keep"], label: string) => Children} */
  const choice = (keep, label) => button(label, () => change("post", "/conflicts", { identity, tourist, date, keep }));
  const choices =
    kind === "namesake"
      ? [
          choice("both", tr("Two different people")),
          choice("edit", tr("The same: keep mine")),
          choice("file", tr("The same: take the file's")),
        ]
      : [choice("edit", tr("Keep mine")), choice("file", tr("Take the file's"))];
  return el("li", { key: identity }, [el("p", {}, changeText(name, text)), el("p.row", {}, choices)]);
}
