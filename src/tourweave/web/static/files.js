// Choosing files, by dropping them or with the system's dialog.

import { h } from "./dom.js";

export function filePicker(label, take, multiple = false) {
  const onchange = ({ target }) => {
    const files = [...target.files];
    target.value = "";
    if (files.length) take(files);
  };
  return h("label.button", {}, label, h("input.unseen", { type: "file", multiple, "data-key": label, onchange }));
}

// Files may be dropped anywhere on the page. This shows that they can, and has the picker.
export function dropZone(text, take) {
  return h("div.drop", {}, h("span", {}, text, h("small.soft", {}, "Excel, OpenDocument or CSV")), filePicker("Choose files", take, true));
}

export function listenForDrops(take) {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("taking");
  });
  addEventListener("dragleave", ({ relatedTarget }) => relatedTarget || document.body.classList.remove("taking"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("taking");
    if (!hasFiles(event)) return;
    event.preventDefault();
    if (event.dataTransfer.files.length && !document.querySelector("dialog[open]")) take([...event.dataTransfer.files]);
  });
}
