// Which page is shown. The address holds the project, the tab and the date, so a refresh keeps them.

import { advicePage } from "./advice.js";
import { Refusal, call, load, state } from "./api.js";
import { drawBoard } from "./board.js";
import { dataPage } from "./data.js";
import { complain, fill, redraw } from "./dom.js";
import { listenForDrops } from "./files.js";
import { header, redo, tabs, undo } from "./header.js";
import { homePage, startFrom } from "./home.js";
import { watchJob } from "./job.js";
import { refreshPanel } from "./panel.js";
import { timelinePage } from "./timeline.js";
import { takeFiles } from "./uploads.js";
import { weekPage } from "./week.js";

const page = document.getElementById("page");
const PAGES = { data: dataPage, week: weekPage, guides: timelinePage, advice: advicePage };

// A redraw between the press and the release of a button would lose the click.
let [isPressed, isDue] = [false, false];
addEventListener("pointerdown", ({ target }) => (isPressed = Boolean(target.closest("button, a, label, summary"))));
for (const kind of ["pointerup", "pointercancel", "contextmenu", "keydown"]) {
  addEventListener(kind, () => {
    isPressed = false;
    if (isDue) setTimeout(state.draw);
  });
}

state.draw = () => {
  if ((isDue = isPressed)) return;
  const { project, shelf } = state;
  const tab = state.tab in tabs() ? state.tab : state.board ? "board" : "data";
  document.title = project ? `${project.name} · Tourweave` : "Tourweave";
  redraw(document.getElementById("top"), header(tab));
  page.className = project ? tab : "home";
  if (!project) fill(page, shelf && homePage(shelf, route));
  else if (tab === "board") drawBoard(page);
  else redraw(page, PAGES[tab]());
  refreshPanel(tab);
  if (project?.job?.running) watchJob();
};

async function route() {
  const [id, tab = "data", date = ""] = location.hash.slice(1).split("/").map(decodeURIComponent);
  const isOpen = state.project?.id === id && (!date || date === (state.date ?? "none"));
  state.tab = tab;
  try {
    if (!id || !state.shelf) state.shelf = await call("GET", "/projects");
    if (!id) Object.assign(state, { project: null, board: null, date: null });
    else if (!isOpen) {
      state.date = date && date !== "none" ? date : null;
      if (state.project?.id !== id) state.unfolded.clear();
      await load(id);
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    complain(error.problems);
    if (error.status && id) location.hash = "";
  }
  state.draw();
}

addEventListener("hashchange", route);
addEventListener("unhandledrejection", (event) => {
  complain(event.reason.problems ?? [String(event.reason)]);
  if (event.reason instanceof Refusal) event.preventDefault();
});
addEventListener("keydown", (event) => {
  const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  if (!["z", "y"].includes(key) || event.target.closest("input, textarea, select, dialog")) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) state.project?.redoable && redo();
  else if (state.project?.undoable) undo();
});
listenForDrops((files) => (state.project ? takeFiles(files) : startFrom(files)));
route();
