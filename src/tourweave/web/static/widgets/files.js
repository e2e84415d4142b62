// Choosing files, by dropping them or with the system's dialog.

import { el } from "../lib/element.js";
import { tr } from "../lib/i18n.js";
import { state } from "../state/store.js";

/** @typedef {(files: File[]) => unknown} OnFiles */

/** @param {string} label @param {OnFiles} onFiles */
export function filePicker(label, onFiles, multiple = false) {
  const onChange = (/** @type {{currentTarget: HTMLInputElement}} */ { currentTarget: input }) => {
    const files = [...(input.files ?? [])];
    input.value = ""; // Otherwise choosing the same file again would do nothing.
    if (files.length) onFiles(files);
  };
  return el("label.button", {}, [label, el("input.unseen", { type: "file", multiple, onChange })]);
}

/**
 * Files may be dropped anywhere on the page. This says so, and has a picker.
 * @param {string} text
 * @param {OnFiles} onFiles
 */
export function dropZone(text, onFiles) {
  return el("div.drop", {}, [
    el("span", {}, [text, el("small.soft", {}, tr("Excel, OpenDocument or CSV"))]),
    filePicker(tr("Choose files"), onFiles, true),
  ]);
}

/** @param {OnFiles} onFiles */
export function listenForDrops(onFiles) {
  const { classList } = document.body;
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    classList.add("taking");
  });
  addEventListener("dragleave", ({ relatedTarget }) => relatedTarget || classList.remove("taking"));
  addEventListener("drop", (event) => {
    classList.remove("taking");
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (event.dataTransfer.files.length && !state.dialogs.length) onFiles([...event.dataTransfer.files]);
  });
}
