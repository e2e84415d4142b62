// The bar at the top: the project's name, its tabs, undo and printing.

import { change, state } from "./api.js";
import { button, h, select, tell } from "./dom.js";
import { printing } from "./printing.js";

export const link = (tab, date = state.date) => `#${encodeURIComponent(state.project.id)}/${tab}/${date ?? ""}`;

export function tabs() {
  const { board, project } = state;
  if (!board) return { data: "Data" };
  const week = board.dates.length > 1 && { week: board.dates.length > 7 ? "Dates" : "Week" };
  const guides = (board.guides != null || project.tables.resources) && { guides: board.guides != null ? "Guides" : "Vehicles" };
  return { data: "Data", ...week, board: "Board", ...guides, advice: "Advice" };
}

export async function undo() {
  const step = state.project.undoable;
  if (await change("POST", "/undo")) tell(`Undone: ${step}.`);
}

export async function redo() {
  const step = state.project.redoable;
  if (await change("POST", "/redo")) tell(`Done again: ${step}.`);
}

export function header(current) {
  const { project, board } = state;
  const brand = h("a.brand", { href: "#", "aria-label": "Tourweave, all projects" }, h("img", { src: "icon.svg", alt: "" }), h("span", {}, "Tourweave"));
  if (!project) return brand;
  const rename = ({ target }) => (target.value.trim() ? change("PATCH", "", { name: target.value.trim() }) : state.draw());
  const tab = ([name, label]) => h("a", { href: link(name), "data-key": `tab ${name}`, "aria-current": name === current && "page" }, label);
  const step = (label, act, name) => button(label, act, { disabled: !name, title: name && `${label}: ${name}` });
  return [
    brand,
    h("input.name", { value: project.name, maxlength: 100, "aria-label": "Project name", "data-key": "name", onchange: rename }),
    h("nav", { "aria-label": "Views" }, Object.entries(tabs()).map(tab)),
    h("div.actions", {}, step("Undo", undo, project.undoable), step("Redo", redo, project.redoable), board && button("Print", printing)),
  ];
}

export function datePicker(tab) {
  const { dates, date } = state.board;
  const onchange = ({ target }) => (location.hash = link(tab, target.value));
  const options = dates.map(([day, label]) => [day ?? "none", label]);
  return dates.length > 1 && select(options, date ?? "none", { "aria-label": "Date", "data-key": "date", onchange });
}
