// The bar at the top: the project's name, its tabs, undo and the downloads.

import { change, projectPath, state } from "./api.js";
import { button, h, select, tell } from "./dom.js";

const TABS = { data: "Data", board: "Board", advice: "Advice" };
const DOWNLOADS = { "plan.xlsx": "Workbook", "plan.html": "Report", "plan.csv": "CSV", "plan.json": "JSON" };

export const link = (tab, date = state.date) => `#${encodeURIComponent(state.project.id)}/${tab}/${date ?? ""}`;

export async function undo() {
  const step = state.project.undoable;
  if (await change("POST", "/undo")) tell(`Undone: ${step}.`);
}

export function header(current) {
  const { project, board } = state;
  const brand = h("a.brand", { href: "#", "aria-label": "Tourweave, all projects" }, h("img", { src: "icon.svg", alt: "" }), h("span", {}, "Tourweave"));
  if (!project) return brand;
  const rename = ({ target }) => (target.value.trim() ? change("PATCH", "", { name: target.value.trim() }) : state.draw());
  const tabs = Object.entries(board ? TABS : { data: TABS.data }).map(([tab, label]) =>
    h("a", { href: link(tab), "data-key": `tab ${tab}`, "aria-current": tab === current && "page" }, label),
  );
  return [
    brand,
    h("input.name", { value: project.name, maxlength: 100, "aria-label": "Project name", "data-key": "name", onchange: rename }),
    h("nav", { "aria-label": "Steps" }, tabs),
    h("div.actions", {},
      button("Undo", undo, { disabled: !project.undoable, title: project.undoable && `Undo: ${project.undoable}` }),
      board && h("a.button", { href: download("manifests.html", state.date), target: "_blank" }, "Print manifests"),
      board && h("details.menu", {},
        h("summary.button", { "data-key": "Download" }, "Download"),
        h("div", { onclick: (event) => (event.currentTarget.parentElement.open = false) },
          Object.entries(DOWNLOADS).map(([name, label]) => h("a", { href: download(name), download: name }, label)),
        ),
      ),
    ),
  ];
}

const download = (name, date) => `/api${projectPath(`/downloads/${name}`)}${date ? `?date=${date}` : ""}`;

export function datePicker(tab) {
  const { dates, date } = state.board;
  const onchange = ({ target }) => (location.hash = link(tab, target.value));
  const options = dates.map(([day, label]) => [day ?? "none", label]);
  return dates.length > 1 && select(options, date ?? "none", { "aria-label": "Date", "data-key": "date", onchange });
}
