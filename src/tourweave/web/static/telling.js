// Whom to tell, until each is ticked off.

import { edit, state } from "./api.js";
import { button, byKey, disclosure, h, isNarrow, tell, unseen } from "./dom.js";
import { dateName } from "./summary.js";

async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    tell("The message is copied.");
  } catch {
    // A page that is not on this computer, and has no TLS, may not use the clipboard.
    prompt("Copy this message:", text);
  }
}

export function whomToTell() {
  const { total, calls } = state.board.to_tell;
  const tick = async (ids) => (await edit("/told", { calls: ids })) && (byKey("open tell") ?? byKey("title"))?.focus({ preventScroll: true });
  const entry = ({ id, kind, date, name, phone, change, message }) =>
    h("li", {},
      h("p", {}, h("b", {}, h("bdi", {}, name)), kind === "guide" && " (guide)", " ", phone && h("a", { dir: "ltr", href: `tel:${phone.replace(/[^\d+]/g, "")}` }, phone)),
      h("p", {}, state.board.dates.length > 1 && date && h("span.soft", {}, `${dateName(date) ?? date} `), change),
      h("p.row", {},
        h("button.small", { type: "button", title: message, onclick: () => copy(message) }, "Copy message", unseen(` for ${name}`)),
        h("button.small", { type: "button", onclick: () => tick([id]) }, "Told", unseen(` ${name}`)),
      ),
    );
  const list = () => [
    h("ul.lines", {}, calls.map(entry)),
    total > calls.length && h("p.soft", {}, `${total - calls.length} more come up as these are ticked off.`),
    total > 1 && button("Tick off everyone", () => tick(null)),
  ];
  return total > 0 && h("section.card", { "aria-label": "Whom to tell" }, disclosure("tell", h("h2", {}, `Whom to tell (${total})`), list, { isOpen: !isNarrow() }));
}
