// Finding people on any date: by some words, or by the choice that they got.

import { byKey } from "../lib/element.js";
import { loadProject, reloadBoard } from "./project.js";
import { setTab } from "./routing.js";
import { partyKey, select } from "./selection.js";
import { currentProject, redraw, state } from "./store.js";

const DEBOUNCE_MS = 150;
let search = { project: "", text: "", choice: /** @type {Api.Choice | null} */ (null) };
let timer = 0;

/** What is sought in the open project. At most one of `text` and `choice` is set. */
export function currentSearch() {
  const { id } = currentProject();
  if (search.project !== id) search = { project: id, text: "", choice: null };
  return search;
}

/** @param {string} text */
export function searchFor(text) {
  search = { ...search, text, choice: null };
  clearTimeout(timer);
  timer = setTimeout(redraw, DEBOUNCE_MS);
}

/** @param {Api.Choice} choice */
export function toggleChoice(choice) {
  search = { ...search, text: "", choice: search.choice === choice ? null : choice };
  redraw();
}

/**
 * Shows the person on the board of their date.
 * @param {Api.Match} match
 */
export async function goToMatch({ tourist, date, lane, place }) {
  if (lane) state.unfolded.set(lane, place);
  const isOtherDate = date !== state.date;
  state.date = date;
  setTab("board");
  search.text = "";
  await (isOtherDate ? loadProject(currentProject().id) : reloadBoard());
  redraw();
  if (!search.choice) byKey(partyKey(tourist))?.scrollIntoView({ block: "center" });
  select("party", tourist);
}
