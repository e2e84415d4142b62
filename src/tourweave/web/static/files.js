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

export function dropZone(text, take) {
  const zone = h("div.drop", {
      ondragover: () => zone.classList.add("over"),
      ondragleave: () => zone.classList.remove("over"),
      ondrop: ({ dataTransfer }) => {
        zone.classList.remove("over");
        if (dataTransfer.files.length) take([...dataTransfer.files]);
      },
    },
    h("span", {}, text, h("small.soft", {}, "Excel, OpenDocument or CSV")),
    filePicker("Choose files", take, true),
  );
  return zone;
}
