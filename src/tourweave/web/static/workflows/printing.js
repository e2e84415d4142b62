// Choosing what the manifests show, and getting them as a page or in a workbook.

import { el } from "../lib/element.js";
import { tr } from "../lib/i18n.js";
import { urlOf } from "../state/api.js";
import { openDialog } from "../state/feedback.js";
import { change, get } from "../state/project.js";
import { currentBoard, currentProject, state } from "../state/store.js";
import { button } from "../widgets/controls.js";
import { dialogButtons } from "../widgets/dialog.js";
import { updatePlan } from "./jobs.js";

/**
 * The latest choice of columns, until it is stored.
 * @type {Promise<unknown> | null}
 */
let saving = null;

export async function openPrinting() {
  const next = currentProject().is_stale ? await warnOutOfDate() : "print";
  if (next === "update") updatePlan();
  if (next !== "print") return;
  const [tourists, routes] = await Promise.all([
    get("/manifest-columns", { table: "tourists" }),
    get("/manifest-columns", { table: "routes" }),
  ]);
  const hasDates = currentBoard().dates.length > 1;
  const openLabel = hasDates ? tr("Open this date's manifests") : tr("Open the manifests");
  openDialog(tr("Print manifests"), (close) => [
    el(
      "p",
      {},
      tr(
        "Each group gets a page, with its names and numbers of people. Guides get those and what is ticked here, and nothing else.",
      ),
    ),
    columnBoxes("tourists", tourists, tr("Also show, from the bookings")),
    columnBoxes("routes", routes, tr("From the routes")),
    dialogButtons([
      fileLink(openLabel, "manifests.html", "button primary", state.date),
      hasDates && fileLink(tr("All dates"), "manifests.html", "button"),
      fileLink(tr("Guides' workbook"), "manifests.xlsx", "button"),
      button(tr("Close"), close),
    ]),
    el("p.soft.row", {}, [
      tr("For the office:"),
      fileLink(tr("Workbook"), "plan.xlsx"),
      fileLink(tr("Report"), "plan.html"),
      fileLink(tr("CSV"), "plan.csv"),
      fileLink(tr("JSON"), "plan.json"),
    ]),
    el("p.soft", {}, tr("Do not hand those to guides: they also hold what is not ticked.")),
  ]);
}

/** @param {"tourists" | "routes"} table @param {Api.ManifestColumn[]} columns @param {string} legend */
function columnBoxes(table, columns, legend) {
  const toggle = (/** @type {Api.ManifestColumn} */ column) => {
    column.shown = !column.shown;
    const headers = columns.filter((each) => each.shown).map((each) => each.header);
    const save = (saving = change("put", "/manifest-columns", { headers }, { query: { table } }));
    save.finally(() => saving === save && (saving = null));
  };
  const boxes = columns.map((column) =>
    el("label.choice", {}, [
      el("input", { type: "checkbox", defaultChecked: column.shown, onChange: () => toggle(column) }),
      el("span", {}, [column.header, el("small.soft", {}, column.is_private ? tr("Private") : column.sample)]),
    ]),
  );
  return boxes.length > 0 && el("fieldset.columns", {}, [el("legend", {}, legend), boxes]);
}

/**
 * The manifests' page opens in a tab, and the other files are downloaded.
 * @param {string} label
 * @param {Api.Parameters<"get", Api.InProject<"/downloads/{name}">, "path">["name"]} name
 * @param {string} [classes]
 * @param {string | null} [date]
 */
function fileLink(label, name, classes, date) {
  const href = urlOf("/api/projects/{id}/downloads/{name}", {
    path: { id: currentProject().id, name },
    query: { date },
  });
  const destination = name === "manifests.html" ? { target: "_blank" } : { download: name };
  return el("a", { class: classes, href, onClick: waitForSave, ...destination }, label);
}

/**
 * The files are made from what is stored, so a tick that is still being saved comes first.
 * @param {Event & {currentTarget: HTMLElement}} event
 */
async function waitForSave(event) {
  if (!saving) return;
  const link = event.currentTarget;
  event.preventDefault();
  await saving;
  setTimeout(() => link.click());
}

/** @returns {Promise<"update" | "print" | undefined>} */
function warnOutOfDate() {
  const guides = currentBoard().off.join(tr(", "));
  const text = guides
    ? tr(
        "Bookings, routes or guides have changed since it was made. Marked off: {guides}. If you print it now, every manifest will say so.",
        { guides },
      )
    : tr("Bookings, routes or guides have changed since it was made. If you print it now, every manifest will say so.");
  return openDialog(tr("This plan is out of date"), (close) => [
    el("p", {}, text),
    dialogButtons([
      button(tr("Update the plan"), () => close("update"), { class: "primary" }),
      button(tr("Print it anyway"), () => close("print")),
      button(tr("Go back"), close),
    ]),
  ]);
}
