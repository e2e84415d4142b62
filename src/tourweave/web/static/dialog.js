// A question that must be answered before the page goes on.

import { button, byKey, h } from "./dom.js";

// `content` is given a function that closes the dialog with an answer. Escape answers undefined.
export function dialog(title, content) {
  return new Promise((resolve) => {
    const opener = document.activeElement?.dataset.key;
    const id = `question-${document.querySelectorAll("dialog").length}`; // One may open over another.
    const box = h("dialog", { "aria-labelledby": id });
    const close = (answer) => {
      box.close();
      box.remove();
      if (opener) byKey(opener)?.focus({ preventScroll: true });
      resolve(answer);
    };
    box.addEventListener("cancel", () => close());
    box.append(h("div", {}, h("h2", { id, tabindex: -1, autofocus: true }, title), content(close)));
    (box.querySelector(".buttons") ?? box.lastChild.lastChild).before(h("div", { role: "alert" }));
    document.body.append(box);
    box.showModal();
  });
}

export function confirmed(title, text, label) {
  return dialog(title, (close) => [
    [text].flat().map((line) => h("p", {}, line)),
    h("p.buttons", {}, button(label, () => close(true), { class: "primary" }), button("Go back", () => close(false))),
  ]);
}
