// Telling the user what happened, and asking them questions.

import { rememberFocus } from "../lib/element.js";
import { redrawOverlays, state } from "./store.js";

const STATUS_MS = 5000;
let lastId = 0;

/**
 * Shows a line for a few seconds.
 * @param {string} text
 */
export function showStatus(text) {
  const id = ++lastId;
  state.status = { id, text };
  redrawOverlays();
  setTimeout(() => {
    if (state.status?.id === id) state.status = null;
    redrawOverlays();
  }, STATUS_MS);
}

/**
 * Replaces the problems that are shown. They go in the topmost dialog, since the page behind it cannot be reached.
 * @param {string[]} problems
 */
export function showProblems(problems) {
  const place = state.dialogs.at(-1) ?? state;
  if (!problems.length && !place.problems.length) return;
  place.problems = problems;
  redrawOverlays();
}

/**
 * Opens a modal dialog, and gives the answer with which `content` closes it. Escape answers undefined.
 * `content` is called once, so nothing that happens behind the dialog disturbs what is typed in it.
 * @template Answer
 * @param {string} title
 * @param {(close: (answer?: Answer) => void) => Children} content
 * @returns {Promise<Answer | undefined>}
 */
export function openDialog(title, content) {
  return new Promise((resolve) => {
    const id = `dialog-${++lastId}`;
    const restoreFocus = rememberFocus();
    /** @param {Answer} [answer] */
    const close = (answer) => {
      /** @type {HTMLDialogElement | null} */ (document.getElementById(id))?.close();
      state.dialogs = state.dialogs.filter((dialog) => dialog.id !== id);
      redrawOverlays();
      restoreFocus();
      resolve(answer);
    };
    state.dialogs.push({ id, title, content: content(close), problems: [], dismiss: () => close() });
    redrawOverlays();
  });
}
