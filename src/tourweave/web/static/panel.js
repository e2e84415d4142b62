// The panel for the selected party or group. It is asked for again whenever the project changes.

import { Refusal, ask, state } from "./api.js";
import { button, byKey, fill, h, redraw } from "./dom.js";
import { groupPanel } from "./group.js";
import { markTargets } from "./moving.js";
import { partyPanel } from "./party.js";

const panel = document.getElementById("panel");
let selected = null;

const place = () => `${state.project?.id} ${state.date}`;

export const openParty = (id) => open({ key: `party ${id}`, path: "/party", query: { tourist: id }, draw: (detail) => partyPanel(id, detail) });
export const openGroup = (id) => open({ key: `group ${id}`, path: "/group", query: { group: id }, draw: (detail) => groupPanel(id, detail) });

async function open(selection) {
  const isUnderWay = selected?.key === selection.key && selected.revision === state.project.revision && selected.place === place();
  if (!isUnderWay) selected = { ...selection, place: place() };
  if (!(await (selected.showing ??= show()))) return;
  panel.scrollTop = 0;
  panel.querySelector("h2").focus({ preventScroll: true });
}

async function show() {
  const mine = selected;
  mine.revision = state.project.revision;
  try {
    const detail = await ask(mine.path, mine.query);
    if (selected !== mine) return false;
    redraw(panel, mine.draw(detail));
    panel.hidden = false;
    markTargets(mine.key, detail.options?.filter((option) => !option.fault) ?? []);
    return true;
  } catch (error) {
    // What was selected may have gone, as by an undo.
    if (!(error instanceof Refusal) || error.status !== 404) throw error;
    if (selected === mine) closePanel();
    return false;
  }
}

export function refreshPanel(tab) {
  if (!selected) return;
  if (selected.place !== place() || !state.board || ["data", "advice"].includes(tab)) closePanel();
  else if (selected.revision !== state.project.revision) selected.showing = show();
}

export function closePanel() {
  const key = selected?.key;
  selected = null;
  fill(panel).hidden = true;
  markTargets(null, []);
  return key;
}

// The focus goes back to what was selected, or failing that to the top of the page.
export function focusOn(key) {
  (byKey(key ?? "") ?? document.querySelector("h1"))?.focus({ preventScroll: !byKey(key ?? "") });
}

// Does an edit that ends the work in the panel.
export async function finishWith(act) {
  const mine = selected;
  selected = null;
  const answer = await act();
  if (selected) return answer;
  selected = mine;
  if (answer) focusOn(closePanel());
  return answer;
}

export const panelTitle = (...words) => h("div.title", {}, h("h2", { tabindex: -1, "data-key": "selected" }, words), button("Close", () => focusOn(closePanel())));

addEventListener("keydown", ({ key }) => key === "Escape" && selected && !document.querySelector("dialog[open]") && focusOn(closePanel()));
