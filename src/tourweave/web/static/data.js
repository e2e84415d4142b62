// The Data tab: how each table was read, and what is wrong with it.

import { change, changeSettings, fieldTitle, state } from "./api.js";
import { button, byKey, counted, disclosure, h, select } from "./dom.js";
import { answersGiven, correction, questions } from "./doubts.js";
import { dropZone, filePicker } from "./files.js";
import { cellKey, gridEditor, keyOfProblem } from "./grid.js";
import { startNextDay } from "./home.js";
import { planButtons } from "./job.js";
import { priorities, readingOptions } from "./settings.js";
import { conflicts } from "./summary.js";
import { takeFiles } from "./uploads.js";

const ABOUT = {
  routes: "Each needs a name and the most people in a group. With start times, it needs its hours too.",
  guides: "Optional. If you list guides, every group needs one. With start times, a guide can lead several in turn.",
  tourists: "Check what each column was taken for.",
  resources: "What routes share: each serves so many groups or people at once.",
  stops: "When each route's groups are at a site. To cap a site, list it under Resources.",
};
const SPANNING = ["choices", "ticked", "languages", "exclude", "apart", "with", "companions", "adults", "children"];

export function dataPage() {
  const { project } = state;
  const { tables } = project;
  const rest = ["resources", "stops"].map(tableCard);
  return [
    h("h1.unseen", {}, "Data"),
    h("section.card.planning", { "aria-label": "Planning" }, planButtons()),
    h("div.tables", {},
      dropZone(!tables.tourists ? "Drop the day's bookings here" : project.has_plan ? "Drop newer bookings here" : "Drop more files here", takeFiles),
      conflicts(),
      project.offered_routes && offer(project.offered_routes, !tables.routes),
      questions(),
      (tables.routes || !project.offered_routes) && [problemList(project), tableCard("routes")],
      tableCard("guides"),
      tables.resources || tables.stops ? rest : h("div.card", {}, disclosure("shared", "Vehicles, equipment and sites", rest)),
      remarks(project),
      tables.tourists && tableCard("tourists"),
      answersGiven(),
    ),
    h("div.options", {},
      priorities(),
      readingOptions(),
      project.has_plan && h("section.card", {}, h("p.soft", {}, "For another day's bookings, with these routes, guides and answers:"), button("Start a new day", () => startNextDay(project.id))),
    ),
  ];
}

function offer({ new: tours, grid }, isFirst) {
  const firstNew = state.project.tables.routes?.rows ?? 0;
  const accept = async () => (await change("PUT", "/tables/routes", grid)) && byKey(cellKey("routes", firstNew, "hours"))?.focus();
  return h("section.card.doubts", { "aria-label": "Tours found" },
    h("h2", {}, isFirst ? `Your bookings name ${counted(tours.length, "tour")}` : "Your bookings have tours or times that the routes lack"),
    h("ul.lines", {}, tours.map((tour) => h("li", {}, tour))),
    isFirst && h("p.soft", {}, "Take them as your routes, and only their hours and group sizes are left to type."),
    h("p.row", {}, button(isFirst ? "Use these tours" : "Add them to the routes", accept, { class: "primary" }), isFirst && filePicker("Add routes file", (files) => takeFiles(files, "routes"))),
  );
}

// A problem in a cell that is on the page stands under its table, so that mending it moves no field.
const isInGrid = ({ table, column }) => Boolean(state.project.tables[table]?.grid && column);

function problemList({ problems: all, tables, revision }) {
  const problems = all.filter((problem) => !isInGrid(problem));
  const isJustBegun = !tables.tourists && all.length === 1 && revision === 1;
  return problems.length > 0 && !isJustBegun &&
    h("section.card.problems", {},
      h("h2", {}, `${counted(problems.length, "thing")} to fix`),
      h("ul", { tabindex: 0 }, problems.map((problem) => h("li", {}, problem.text, correction(problem)))),
      problems.some(({ field }) => ["choices", "pin", "exclude"].includes(field)) && h("p", {}, "If a route that people chose does not run, keep its row and set its Most groups to 0."),
    );
}

function cellProblems(name) {
  const own = state.project.problems.filter((problem) => problem.table === name && isInGrid(problem));
  const blanks = own.filter(({ setting }) => setting === "max_size");
  const line = (problem, text) => h("li", {}, text, " ", h("button.link", { type: "button", onclick: () => byKey(keyOfProblem(problem))?.focus() }, "Go to it"));
  return own.length > 0 && h("div.problems", {}, h("ul", {},
    blanks.length > 0 && line(blanks[0], `Type the most people in a group, for ${counted(blanks.length, "more route")}.`),
    own.filter((problem) => !blanks.includes(problem)).map((problem) => line(problem, problem.text))));
}

function remarks({ warnings, notes }) {
  const all = [...warnings, ...notes];
  return all.length > 0 && h("section.card.warnings", {}, h("h2", {}, "How the files were read"), h("ul", { tabindex: 0 }, all.map((text) => h("li", {}, text))));
}

function tableCard(name) {
  const table = state.project.tables[name];
  const late = name === "tourists" ? state.project.late_files : [];
  // A typed table has our own headers, unless it began as the operator's file.
  const hasOwnHeaders = table?.columns.some(({ header }) => !table.fields.includes(header));
  const mapped = table && (hasOwnHeaders || table.source !== "typed here") && mapping(name, table);
  const isEditable = name !== "tourists" && (!table || table.grid);
  return h("section.card", { "aria-label": name },
    h("div.title", {},
      h("h2", {}, name[0].toUpperCase() + name.slice(1)),
      h("span.soft", {}, table && `${counted(table.rows, "row")}, ${table.source}`, late.length > 0 && `, and ${late.join(", ")}`),
      filePicker(`${table ? "Replace" : "Add"} ${name} file`, (files) => takeFiles(files, name)),
    ),
    h("p.soft", {}, ABOUT[name]),
    isEditable ? [gridEditor(name, table), cellProblems(name), mapped && disclosure(name, "How the columns were read", mapped)] : mapped,
  );
}

function mapping(name, table) {
  const options = [["", "(carried along as typed)"], ...table.fields.map((field) => [field, fieldTitle(field)])];
  const columns = table.columns.filter(({ header, samples }) => samples.length || !table.fields.includes(header));
  const row = (column) =>
    h("tr", {},
      h("th", { scope: "row" }, column.header),
      h("td.soft", {}, column.samples.join(" · ")),
      h("td", {},
        select(options, column.field ?? "", {
          class: column.field ? "taken" : null,
          "aria-label": `Read ${column.header} of ${name} as`,
          "data-key": `map ${name} ${column.header}`,
          onchange: ({ target }) => changeSettings((settings) => remap(settings, name, column.header, target.value)),
        }),
      ),
    );
  return h("table.mapping", {}, h("thead", {}, h("tr", {}, ["Your column", "Sample values", "Read as"].map((text) => h("th", {}, text)))), h("tbody", {}, columns.map(row)));
}

// Choices are ranked as their headers say, and failing that from left to right.
function remap(settings, name, header, field) {
  const { columns } = state.project.tables[name];
  const set = (each, chosen) => {
    const isRanked = each === "choices" && chosen.filter(({ rank }) => rank == null).length < 2;
    const ordered = isRanked ? chosen.toSorted((one, other) => (one.rank ?? 1) - (other.rank ?? 1)) : chosen;
    settings.columns[name === "tourists" ? each : `${name}.${each}`] = ordered.map((column) => column.header).join(";");
  };
  const before = columns.find((column) => column.header === header).field;
  if (before) set(before, columns.filter((column) => column.field === before && column.header !== header));
  if (field) set(field, columns.filter((column) => column.header === header || (column.field === field && SPANNING.includes(field))));
}
