// Which page is shown. The address holds the project, the tab and the date, so a refresh keeps them.

import { advicePage } from "./advice.js";
import { Refusal, call, load, state } from "./api.js";
import { drawBoard } from "./board.js";
import { dataPage } from "./data.js";
import { complain, fill, redraw } from "./dom.js";
import { header, undo } from "./header.js";
import { homePage } from "./home.js";
import { watchJob } from "./job.js";

const page = document.getElementById("page");
let shelf = null;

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
  const { project, board } = state;
  const tab = board ? state.tab : "data";
  document.title = project ? `${project.name} · Tourweave` : "Tourweave";
  redraw(document.getElementById("top"), header(tab));
  page.className = project ? tab : "home";
  if (!project) fill(page, shelf && homePage(shelf, route));
  else if (tab === "board") drawBoard(page);
  else redraw(page, tab === "advice" ? advicePage() : dataPage());
  if (project?.job?.running) watchJob();
};

async function route() {
  const [id, tab = "data", date = ""] = location.hash.slice(1).split("/").map(decodeURIComponent);
  const isOpen = state.project?.id === id && (!date || date === (state.date ?? "none"));
  state.tab = tab;
  try {
    if (!id || !shelf) shelf = await call("GET", "/projects");
    state.mostBytes = shelf.most_upload_bytes;
    if (!id) Object.assign(state, { project: null, board: null, date: null });
    else if (!isOpen) {
      state.date = date && date !== "none" ? date : null;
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
addEventListener("unhandledrejection", ({ reason }) => complain(reason.problems ?? [String(reason)]));
addEventListener("keydown", (event) => {
  const isTyping = event.target.matches("input, textarea, select");
  if ((event.ctrlKey || event.metaKey) && event.key === "z" && !isTyping && state.project?.undoable) {
    event.preventDefault();
    undo();
  }
});
// A file dropped beside its target would otherwise replace the page.
for (const kind of ["dragover", "drop"]) {
  addEventListener(kind, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
}
route();
