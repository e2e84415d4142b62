// Modal dialogs, and the list of problems that they share with the page.

import { el } from "../lib/element.js";
import { tr } from "../lib/i18n.js";
import { openDialog } from "../state/feedback.js";
import { createContext, h } from "../vendor/preact.js";
import { button } from "./controls.js";

const MOST_PROBLEMS = 5;
const DialogProblems = createContext(/** @type {string[]} */ ([]));

/** @param {HTMLDialogElement | null} element */
const showModal = (element) => element?.showModal();

/** @param {import("../state/store.js").Dialog} dialog */
export function Dialog({ id, title, content, problems, dismiss }) {
  const heading = el("h2", { id: `${id}-title`, tabindex: -1, autofocus: true }, title);
  const body = h(DialogProblems.Provider, { value: problems }, content);
  return el(
    "dialog",
    { id, ref: showModal, onCancel: dismiss, "aria-labelledby": `${id}-title` },
    el("div", {}, [heading, body]),
  );
}

/** @param {string[]} problems */
export function problemLines(problems) {
  const lines = problems.slice(0, MOST_PROBLEMS).map((problem) => el("p", {}, problem));
  return lines.length > 0 && el("div", {}, lines);
}

/**
 * A dialog's row of buttons, with any problems above it.
 * @param {Children[]} buttons
 */
export function dialogButtons(buttons) {
  const alert = (/** @type {string[]} */ problems) => el("div", { role: "alert" }, problemLines(problems));
  return [h(DialogProblems.Consumer, { children: alert }), el("p.buttons", {}, buttons)];
}

/**
 * Gives whether the user pressed the button with this label.
 * @param {string} title
 * @param {string[]} paragraphs
 * @param {string} label
 */
export async function confirmed(title, paragraphs, label) {
  const answer = await openDialog(title, (close) => [
    paragraphs.map((text) => el("p", {}, text)),
    dialogButtons([button(label, () => close(true), { class: "primary" }), button(tr("Go back"), close)]),
  ]);
  return Boolean(answer);
}
