// The first page: starting a project, and the projects so far.

import { call, state } from "./api.js";
import { button, h, tell, unseen } from "./dom.js";
import { dropZone } from "./files.js";
import { takeFiles } from "./uploads.js";

export const startNextDay = (like) => start("New day", { like });
export const startFrom = (files) => start(files[0].name.replace(/\.\w+$/, "").slice(0, 100) || "Untitled plan", { files });

async function start(name, { example = false, files = [], like = null } = {}) {
  state.project = await call("POST", "/projects", {}, { name, example, like });
  Object.assign(state, { board: null, date: null, tab: "data" });
  if (files.length) await takeFiles(files);
  location.hash = `${state.project.id}/data`;
}

export function homePage(shelf, refresh) {
  const remove = async ({ id, name }) => {
    if (!confirm(`Delete “${name}”, with its files and plans? This cannot be undone.`)) return;
    await call("DELETE", `/projects/${encodeURIComponent(id)}`);
    tell(`Deleted “${name}”.`);
    refresh();
  };
  const row = (project) =>
    h("li", {},
      h("a", { href: `#${encodeURIComponent(project.id)}/board` }, project.name),
      h("span.soft", {}, project.problem ?? new Date(project.saved).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })),
      !project.problem && h("button", { type: "button", onclick: () => startNextDay(project.id) }, "Start a new day", unseen(` from ${project.name}`)),
      h("button", { type: "button", onclick: () => remove(project) }, "Delete", unseen(` ${project.name}`)),
    );
  return [
    h("h1", {}, "Put every tourist in the right group"),
    h("p.lead", {}, "Add your bookings as they are. Tourweave forms the groups, puts each on a route, and tells you how close to the best possible the plan is."),
    dropZone("Drop your bookings here, with routes and guides if you have them", startFrom),
    h("p.row", {},
      button("Try the example", () => start("Example: a synthetic seaside day", { example: true }), { class: "primary" }),
      h("a.button", { href: "/api/template.xlsx", download: true }, "Get a workbook to fill in"),
    ),
    shelf.projects.length > 0 && [h("h2", {}, "Your projects"), h("p.soft", {}, "A new day starts with the routes, guides and answers of an earlier one."), h("ul.projects", {}, shelf.projects.map(row))],
    h("p.soft", {}, "Work is saved as you go, in ", h("code", {}, shelf.folder), ". Nothing is sent to the internet."),
  ];
}
