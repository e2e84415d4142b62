// The party or group in the side panel. Its details are fetched again whenever the project changes.

import { byKey } from "../lib/element.js";
import { ApiError } from "./api.js";
import { get } from "./project.js";
import { currentTab } from "./routing.js";
import { currentProject, redraw, redrawOverlays, state } from "./store.js";

/**
 * @typedef {{kind: "party" | "group", id: string, day: string, revision?: number, loading?: Promise<boolean>}} Selected
 */

/**
 * What the user chose last. `state.panel` follows it once the details have come.
 * @type {Selected | null}
 */
let selected = null;

const currentDay = () => `${state.project?.id} ${state.date}`;

/** @param {string} id */
export const partyKey = (id) => `party ${id}`;
/** @param {string} id */
export const groupKey = (id) => `group ${id}`;
/** @param {Pick<Selected, "kind" | "id">} selection */
const keyOf = ({ kind, id }) => (kind === "party" ? partyKey(id) : groupKey(id));

/**
 * Opens the panel and moves the focus to it.
 * @param {Selected["kind"]} kind
 * @param {string} id
 */
export async function select(kind, id) {
  const day = currentDay();
  const isSame = selected?.kind === kind && selected.id === id && selected.day === day;
  if (!selected || !isSame || selected.revision !== currentProject().revision) selected = { kind, id, day };
  if (!(await (selected.loading ??= loadPanel(selected)))) return;
  document.getElementById("panel")?.scrollTo(0, 0);
  byKey("panel title")?.focus({ preventScroll: true });
}

/**
 * Gives whether the panel now shows the selection.
 * @param {Selected} selection
 */
async function loadPanel(selection) {
  const { kind, id } = selection;
  selection.revision = currentProject().revision;
  try {
    const panel =
      kind === "party"
        ? { kind, id, detail: await get("/party", { tourist: id }) }
        : { kind, id, detail: await get("/group", { group: id }) };
    if (selected !== selection) return false;
    const moves = panel.kind === "party" ? panel.detail.options.filter((move) => !move.fault) : [];
    state.panel = panel;
    state.highlight = { key: keyOf(selection), moves };
    redraw();
    return true;
  } catch (error) {
    // What was selected may have gone, as by an undo.
    if (!(error instanceof ApiError) || error.status !== 404) throw error;
    if (selected === selection) closePanel();
    return false;
  }
}

/** Runs before the page is rendered, to drop or reload a selection that is out of date. */
export function refreshSelection() {
  if (!selected) return;
  if (selected.day !== currentDay() || !state.board || ["data", "advice"].includes(currentTab())) clearSelection();
  else if (selected.revision !== currentProject().revision) selected.loading = loadPanel(selected);
}

function clearSelection() {
  selected = state.panel = state.highlight = null;
}

export function closePanel() {
  clearSelection();
  redraw();
}

/** Closes the panel, and gives the focus back to what was selected. */
export function leavePanel() {
  if (!selected) return;
  const key = keyOf(selected);
  closePanel();
  focusOn(key);
}

/**
 * Focuses the element with this key, or the page's heading if it has gone.
 * @param {string} key
 */
export function focusOn(key) {
  const element = byKey(key);
  if (element) element.focus();
  else byKey("title")?.focus({ preventScroll: true });
}

/**
 * Makes a change that ends the work in the panel.
 * The panel stays if it fails, or if something else is selected meanwhile.
 * @template Reply
 * @param {() => Promise<Reply>} makeChange
 */
export async function finishWith(makeChange) {
  const before = selected;
  selected = null; // Otherwise the change would fetch details that nobody will see.
  const reply = await makeChange();
  if (selected) return reply;
  selected = before;
  if (reply) leavePanel();
  return reply;
}

/**
 * Asks what the party's first choice would cost, which takes a solve.
 * @param {import("./store.js").PartyPanel} panel
 */
export async function explainCost(panel) {
  panel.isExplaining = true;
  redrawOverlays();
  try {
    panel.detail.answer = (await get("/explanation", { tourist: panel.id })).answer;
  } finally {
    panel.detail.can_cost = false;
    byKey("lock")?.focus();
    redrawOverlays();
  }
}
