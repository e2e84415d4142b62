// Moving a party by dragging it. Meanwhile every target shows its gain, or the rule that it would break.

import { ask, edit } from "./api.js";
import { byKey, departure, h, tell } from "./dom.js";
import { worth } from "./options.js";
import { closePanel, focusOn, openParty } from "./panel.js";

const STEPS = { ArrowDown: 1, ArrowUp: -1 };
let dragged = null;

const targetKey = ({ group, route, start }) => (group != null ? `group ${group}` : route != null ? `new ${departure({ route, start })}` : "waiting");

export function dropTarget(element, destination) {
  element.dataset.target = targetKey(destination);
  element.append(h("p.verdict"));
  element.addEventListener("dragover", (event) => {
    if (!dragged) return;
    event.preventDefault();
    element.classList.add("over");
  });
  element.addEventListener("dragleave", () => element.classList.remove("over"));
  element.addEventListener("drop", async () => {
    const id = dragged;
    element.classList.remove("over");
    endDrag();
    if (id && !element.contains(byKey(`party ${id}`)) && (await move(id, destination))) focusOn(`party ${id}`);
  });
  return element;
}

export function listenForMoves(area) {
  const partyIn = (event) => event.target.closest?.(".party")?.dataset.party;
  area.addEventListener("click", (event) => partyIn(event) && openParty(partyIn(event)));
  area.addEventListener("dragstart", async (event) => {
    const id = (dragged = partyIn(event));
    if (!id) return;
    event.dataTransfer.effectAllowed = "move";
    event.dataTransfer.setData("text/plain", "");
    closePanel();
    const { options } = await ask("/party", { tourist: id });
    if (dragged === id) markTargets(`party ${id}`, options);
  });
  area.addEventListener("dragend", endDrag);
  area.addEventListener("keydown", (event) => {
    if (!partyIn(event) || !STEPS[event.key]) return;
    const parties = [...event.target.closest(".parties").querySelectorAll(".party")];
    parties[parties.indexOf(event.target) + STEPS[event.key]]?.focus();
    event.preventDefault();
  });
}

function endDrag() {
  dragged = null;
  markTargets(null, []);
}

export function markTargets(key, options) {
  const verdicts = new Map(options.map((option) => [targetKey(option), option]));
  const waits = options.length > 0 && !verdicts.has("waiting");
  for (const each of document.querySelectorAll(".selected")) each.classList.remove("selected");
  if (key) byKey(key)?.classList.add("selected");
  for (const target of document.querySelectorAll("[data-target]")) {
    const option = verdicts.get(target.dataset.target);
    const verdict = target.lastElementChild;
    verdict.textContent = !option ? "" : (option.fault ?? (!option.route ? "They would wait" : !option.group && (waits || Math.abs(option.gain) < 0.05) ? "One more group" : waits ? "Has room" : worth(option.gain)));
    verdict.className = `verdict ${option?.fault ? "barred" : option?.gain >= -0.05 ? "gain" : "loss"}`;
  }
}

export async function move(tourist, { group, route, start }) {
  const board = await edit("/moves", { tourist, group, route, start });
  if (board) tell("Done. Lock them if they must stay there when you improve the rest.");
  return board;
}
