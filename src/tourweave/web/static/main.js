// The page's entry point: it connects the state to the views, and listens to the window.

import { watchJob } from "./workflows/jobs.js";
import { startFromFiles } from "./workflows/projects.js";
import { uploadFiles } from "./workflows/uploads.js";
import { closest, rememberFocus } from "./lib/element.js";
import { firstLoad } from "./start.js";
import { ApiError } from "./state/api.js";
import { showProblems } from "./state/feedback.js";
import { redo, undo } from "./state/project.js";
import { currentTab } from "./state/routing.js";
import { leavePanel, refreshSelection } from "./state/selection.js";
import { redraw, setRenderer, state } from "./state/store.js";
import { h, render } from "./vendor/preact.js";
import { App, loadOtherPages } from "./views/app.js";
import { listenForDrops } from "./widgets/files.js";

const root = /** @type {HTMLElement} */ (document.getElementById("app"));
let pageVersion = 0;

// A redraw between the press and the release of a button could move it and lose the click, so the page waits.
let isPressed = false;
let isRedrawDue = false;
addEventListener("pointerdown", (event) => (isPressed = Boolean(closest(event, "button, a, label, summary"))));
for (const type of ["pointerup", "pointercancel", "dragstart", "contextmenu", "keydown"]) {
  addEventListener(type, () => {
    isPressed = false;
    if (isRedrawDue) setTimeout(redraw);
  });
}

setRenderer((includesPage) => {
  if (includesPage) isRedrawDue = isPressed;
  const drawsPage = includesPage && !isPressed;
  if (drawsPage) {
    pageVersion += 1;
    refreshSelection();
    document.title = state.project ? `${state.project.name} · Tourweave` : "Tourweave";
  }
  const restoreFocus = rememberFocus();
  render(h(App, { pageVersion }), root);
  if (document.activeElement === document.body) restoreFocus();
  if (drawsPage && state.project?.job?.running) watchJob();
});

addEventListener("keydown", (event) => {
  if (state.dialogs.length) return;
  if (event.key === "Escape") leavePanel();
  const shortcut = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
  if (!["z", "y"].includes(shortcut) || closest(event, "input, textarea, select")) return;
  event.preventDefault();
  if (shortcut === "y" || event.shiftKey) redo();
  else undo();
});
/** @param {unknown} error */
const showError = (error) => showProblems(error instanceof ApiError ? error.problems : [String(error)]);
addEventListener("unhandledrejection", (event) => {
  showError(event.reason);
  if (event.reason instanceof ApiError) event.preventDefault();
});
listenForDrops((files) => (state.project ? uploadFiles(files) : startFromFiles(files)));

const opensOnBoard = location.hash.includes("/board");
await Promise.all([firstLoad.catch(showError), opensOnBoard || loadOtherPages()]);
redraw();
await loadOtherPages();
if (opensOnBoard && currentTab() !== "board") redraw();
