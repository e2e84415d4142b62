// The Data tab: the tables, what is wrong with them, and the controls for planning.

import { startNextDay } from "../workflows/projects.js";
import { uploadFiles } from "../workflows/uploads.js";
import { byKey, el } from "../lib/element.js";
import { tr, trn } from "../lib/i18n.js";
import { cellKey } from "../state/drafts.js";
import { change } from "../state/project.js";
import { currentProject } from "../state/store.js";
import { h } from "../vendor/preact.js";
import { Disclosure, button, listItems } from "../widgets/controls.js";
import { dropZone, filePicker } from "../widgets/files.js";
import { AnswersGiven, Questions, correctionForm } from "./doubts.js";
import { isInGrid } from "./grid.js";
import { Planning } from "./planning.js";
import { Priorities, ReadingOptions } from "./settings.js";
import { Conflicts } from "./summary.js";
import { TableCard } from "./table.js";

/** @param {Api.TableName} name */
const tableCard = (name) => h(TableCard, { key: name, name });

export function DataPage() {
  const { id, tables, has_plan, offered_routes } = currentProject();
  const moreFiles = has_plan ? tr("Drop newer bookings here") : tr("Drop more files here");
  const shared = [tableCard("resources"), tableCard("stops")];
  return [
    el("h1.unseen", {}, tr("Data")),
    h(Planning, {}),
    el("div.tables", {}, [
      dropZone(tables.tourists ? moreFiles : tr("Drop the day's bookings here"), uploadFiles),
      h(Conflicts, {}),
      h(ToursFound, {}),
      h(Questions, {}),
      (tables.routes || !offered_routes) && [h(Problems, {}), tableCard("routes")],
      tableCard("guides"),
      tables.resources || tables.stops
        ? shared
        : el(
            "div.card",
            {},
            h(Disclosure, { id: "shared", title: tr("Vehicles, equipment and sites"), content: shared }),
          ),
      h(Remarks, {}),
      tables.tourists && tableCard("tourists"),
      h(AnswersGiven, {}),
    ]),
    el("div.options", {}, [h(Priorities, {}), h(ReadingOptions, {}), has_plan && nextDay(id)]),
  ];
}

/** @param {string} id */
function nextDay(id) {
  return el("section.card", {}, [
    el("p.soft", {}, tr("For another day's bookings, with these routes, guides and answers:")),
    button(tr("Start a new day"), () => startNextDay(id)),
  ]);
}

/** Tours that the bookings name, and the routes lack. */
function ToursFound() {
  const { offered_routes: offer, tables } = currentProject();
  if (!offer) return null;
  const isFirst = !tables.routes;
  const accept = async () => {
    const saved = await change("put", "/tables/{table}", offer.grid, { path: { table: "routes" } });
    if (saved) byKey(cellKey("routes", tables.routes?.rows ?? 0, "hours"))?.focus();
  };
  const title = isFirst
    ? trn("Your bookings name {n:,} tour", "Your bookings name {n:,} tours", offer.new.length)
    : tr("Your bookings have tours or times that the routes lack");
  return el("section.card.doubts", { "aria-label": tr("Tours found") }, [
    el("h2", {}, title),
    el("ul.lines", {}, listItems(offer.new)),
    isFirst && el("p.soft", {}, tr("Take them as your routes, and only their hours and group sizes are left to type.")),
    el("p.row", {}, [
      button(isFirst ? tr("Use these tours") : tr("Add them to the routes"), accept, { class: "primary" }),
      isFirst && filePicker(tr("Add routes file"), (files) => uploadFiles(files, "routes")),
    ]),
  ]);
}

function Problems() {
  const { problems: all, tables, revision } = currentProject();
  const problems = all.filter((problem) => !isInGrid(problem));
  const isJustBegun = !tables.tourists && all.length === 1 && revision === 1;
  if (!problems.length || isJustBegun) return null;
  const namesRoute = problems.some(({ field }) => field && ["choices", "pin", "exclude"].includes(field));
  return el("section.card.problems", {}, [
    el("h2", {}, trn("{n:,} thing to fix", "{n:,} things to fix", problems.length)),
    el("ul", { tabindex: 0 }, listItems(problems.map((problem) => [problem.text, correctionForm(problem)]))),
    namesRoute &&
      el("p", {}, tr("If a route that people chose does not run, keep its row and set its Most groups to 0.")),
  ]);
}

function Remarks() {
  const { warnings, notes } = currentProject();
  const lines = listItems([...warnings, ...notes]);
  if (!lines.length) return null;
  return el("section.card.warnings", {}, [
    el("h2", {}, tr("How the files were read")),
    el("ul", { tabindex: 0 }, lines),
  ]);
}
