// A question that must be answered before the page goes on.

import { button, byKey, h } from "./dom.js";

// `content` is given a function that closes the dialog with an answer. Escape answers undefined.
export function dialog(title, content) {
  return new Promise((resolve) => {
    const opener = document.activeElement?.dataset.key;
    const box = h("dialog", { "aria-labelledby": "question" });
    const close = (answer) => {
      box.close();
      box.remove();
      if (opener) byKey(opener)?.focus({ preventScroll: true });
      resolve(answer);
    };
    box.addEventListener("cancel", () => close());
    box.append(h("div", {}, h("h2", { id: "question", tabindex: -1, autofocus: true }, title), content(close)));
    (box.querySelector(".buttons") ?? box.lastChild.lastChild).before(h("div", { role: "alert" }));
    document.body.append(box);
    box.showModal();
  });
}

export function confirmed(title, text, label) {
  return dialog(title, (close) => [
    h("p", {}, text),
    h("p.buttons", {}, button(label, () => close(true), { class: "primary" }), button("Go back", () => close(false))),
  ]);
}
