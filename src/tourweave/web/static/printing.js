// Choosing what the manifests show, and getting them as a page or in a workbook.

import { ask, change, projectPath, state } from "./api.js";
import { dialog } from "./dialog.js";
import { button, h } from "./dom.js";
import { updatePlan } from "./job.js";

const FILES = { "plan.xlsx": "Workbook", "plan.html": "Report", "plan.csv": "CSV", "plan.json": "JSON" };

const address = (name, date) => `/api${projectPath(`/downloads/${name}`)}${date ? `?date=${date}` : ""}`;

export async function printing() {
  const next = state.project.is_stale ? await warning() : "print";
  if (next === "update") updatePlan();
  if (next !== "print") return;
  const [tourists, routes] = await Promise.all(["tourists", "routes"].map((table) => ask("/manifest-columns", { table })));
  const isOneOfMany = state.board.dates.length > 1;
  let saving = null;
  const toggle = (table, columns, column, { checked }) => {
    column.shown = checked;
    const mine = (saving = change("PUT", "/manifest-columns", { headers: columns.filter((each) => each.shown).map((each) => each.header) }, { table }));
    mine.finally(() => saving === mine && (saving = null));
  };
  // The paper is made from what is stored, so a tick that is still being saved comes first.
  const onclick = async (event) => {
    const { currentTarget } = event;
    if (!saving) return;
    event.preventDefault();
    await saving;
    setTimeout(() => currentTarget.click());
  };
  const boxes = (table, columns, legend) =>
    columns.length > 0 && h("fieldset.columns", {}, h("legend", {}, legend), columns.map((each) =>
      h("label.choice", {},
        h("input", { type: "checkbox", checked: each.shown, onchange: ({ target }) => toggle(table, columns, each, target) }),
        h("span", {}, each.header, h("small.soft", {}, each.is_private ? "Private" : each.sample)),
      )));
  dialog("Print manifests", (close) => [
    h("p", {}, "Each group gets a page, with its names and numbers of people. Guides get those and what is ticked here, and nothing else."),
    boxes("tourists", tourists, "Also show, from the bookings"),
    boxes("routes", routes, "From the routes"),
    h("p.buttons", {},
      h("a.button.primary", { href: address("manifests.html", state.date), target: "_blank", onclick }, isOneOfMany ? "Open this date's manifests" : "Open the manifests"),
      isOneOfMany && h("a.button", { href: address("manifests.html"), target: "_blank", onclick }, "All dates"),
      h("a.button", { href: address("manifests.xlsx"), download: "manifests.xlsx", onclick }, "Guides' workbook"),
      button("Close", () => close()),
    ),
    h("p.soft.row", {}, "For the office:", Object.entries(FILES).map(([name, label]) => h("a", { href: address(name), download: name, onclick }, label))),
    h("p.soft", {}, "Do not hand those to guides: they also hold what is not ticked."),
  ]);
}

function warning() {
  const { off } = state.board;
  return dialog("This plan is out of date", (close) => [
    h("p", {}, "Bookings, routes or guides have changed since it was made.", off.length > 0 && ` Marked off: ${off.join(", ")}.`, " If you print it now, every manifest will say so."),
    h("p.buttons", {}, button("Update the plan", () => close("update"), { class: "primary" }), button("Print it anyway", () => close("print")), button("Go back", () => close())),
  ]);
}
