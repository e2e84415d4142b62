// Moving a party. While one is dragged, every target shows the gain, or the rule that the move would break.

import { byKey, closest } from "../lib/element.js";
import { tr } from "../lib/i18n.js";
import { showStatus } from "./feedback.js";
import { changeDay, get } from "./project.js";
import { closePanel, focusOn, partyKey, select } from "./selection.js";
import { redraw, state } from "./store.js";

/** @type {string | undefined} */
let dragged;

/**
 * A destination with neither a group nor a route is the waiting list.
 * @param {string} tourist
 * @param {Api.Destination} destination
 */
export async function moveParty(tourist, { group, route, start }) {
  const board = await changeDay("post", "/moves", { tourist, group, route, start });
  if (board) showStatus(tr("Done. Lock them if they must stay there when you improve the rest."));
  return board;
}

/** @param {Event} event */
const partyAt = (event) => closest(event, ".party")?.dataset.party;

/** Handlers for an area that holds parties. One set serves them all, since a board may show a thousand. */
export const partyHandlers = {
  /** @param {MouseEvent} event */
  onClick(event) {
    const id = partyAt(event);
    if (id) select("party", id);
  },
  /** @param {KeyboardEvent} event */
  onKeyDown(event) {
    const party = closest(event, ".party");
    if (!party || !["ArrowDown", "ArrowUp"].includes(event.key)) return;
    event.preventDefault();
    const next = event.key === "ArrowDown" ? party.nextElementSibling : party.previousElementSibling;
    if (next instanceof HTMLButtonElement) next.focus();
  },
  /** @param {DragEvent} event */
  async onDragStart(event) {
    const id = (dragged = partyAt(event));
    if (!id || !event.dataTransfer) return;
    event.dataTransfer.effectAllowed = "move";
    event.dataTransfer.setData("text/plain", "");
    closePanel();
    const { options } = await get("/party", { tourist: id });
    if (dragged !== id) return;
    state.highlight = { key: partyKey(id), moves: options };
    redraw();
  },
  onDragEnd: endDrag,
};

function endDrag() {
  if (!dragged) return;
  dragged = undefined;
  state.highlight = null;
  redraw();
}

/**
 * Handlers for an element on which a party can be dropped.
 * @param {Api.Destination} destination
 * @returns {Pick<AttributesOf<"section">, "onDragOver" | "onDragLeave" | "onDrop">}
 */
export function dropHandlers(destination) {
  return {
    onDragOver(event) {
      if (!dragged) return;
      event.preventDefault();
      event.currentTarget.classList.add("over");
    },
    onDragLeave: ({ currentTarget }) => currentTarget.classList.remove("over"),
    async onDrop({ currentTarget }) {
      const id = dragged;
      currentTarget.classList.remove("over");
      endDrag();
      if (!id || currentTarget.contains(byKey(partyKey(id)))) return;
      if (await moveParty(id, destination)) focusOn(partyKey(id));
    },
  };
}
