// The first page: starting a project, and the projects so far.

import { deleteProject, startExample, startFromFiles, startNextDay } from "../workflows/projects.js";
import { el } from "../lib/element.js";
import { tr, withElements } from "../lib/i18n.js";
import { urlOf } from "../state/api.js";
import { state } from "../state/store.js";
import { button } from "../widgets/controls.js";
import { dropZone } from "../widgets/files.js";

export function HomePage() {
  if (!state.projectList) return null;
  const { projects, folder } = state.projectList;
  const lead = tr(
    "Add your bookings as they are. Tourweave forms the groups, puts each on a route, and tells you how close to the best possible the plan is.",
  );
  const saving = tr("Work is saved as you go, in {folder}. Nothing is sent to the internet.");
  return [
    el("h1", {}, tr("Put every tourist in the right group")),
    el("p.lead", {}, lead),
    dropZone(tr("Drop your bookings here, with routes and guides if you have them"), startFromFiles),
    el("p.row", {}, [
      button(tr("Try the example"), startExample, { class: "primary" }),
      el("a.button", { href: urlOf("/api/template.xlsx"), download: "" }, tr("Get a workbook to fill in")),
    ]),
    projects.length > 0 && [
      el("h2", {}, tr("Your projects")),
      el("p.soft", {}, tr("A new day starts with the routes, guides and answers of an earlier one.")),
      el("ul.projects", {}, projects.map(projectRow)),
    ],
    el("p.soft", {}, withElements(saving, { folder: el("code", {}, folder) })),
  ];
}

/** @param {Api.ProjectList["projects"][number]} project */
function projectRow({ id, name, saved, problem }) {
  const time = saved && new Date(saved).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const nextDay = { "aria-label": tr("Start a new day from {name}", { name }) };
  return el("li", { key: id }, [
    el("a", { href: `#${encodeURIComponent(id)}/board` }, name),
    el("span.soft", {}, problem ?? time),
    !problem && button(tr("Start a new day"), () => startNextDay(id), nextDay),
    button(tr("Delete"), () => deleteProject(id, name), { "aria-label": tr("Delete {name}", { name }) }),
  ]);
}
