// Whom to tell about changes, until each is ticked off.

import { byKey, el, isNarrow } from "../lib/element.js";
import { tr, withElements } from "../lib/i18n.js";
import { showStatus } from "../state/feedback.js";
import { changeDay, dateName } from "../state/project.js";
import { currentBoard } from "../state/store.js";
import { h } from "../vendor/preact.js";
import { Disclosure, Memo, boldName, button } from "../widgets/controls.js";

export function WhomToTell() {
  const { to_tell, dates } = currentBoard();
  const { total, calls } = to_tell;
  if (!total) return null;
  const title = el("h2", {}, tr("Whom to tell ({n})", { n: total }));
  const lines = () => calls.map((call) => callLine(call, dates.length > 1));
  const content = () => [
    el("ul.lines", {}, h(Memo, { inputs: [calls, dates], content: lines })),
    total > calls.length &&
      el("p.soft", {}, tr("{n} more come up as these are ticked off.", { n: total - calls.length })),
    total > 1 && button(tr("Tick off everyone"), () => tickOff(null)),
  ];
  return el(
    "section.card",
    { "aria-label": tr("Whom to tell") },
    h(Disclosure, { id: "tell", title, content, startsOpen: !isNarrow() }),
  );
}

/** @param {Api.Call} call @param {boolean} showsDate */
function callLine({ id, kind, date, name, phone, change, message }, showsDate) {
  const who = kind === "guide" ? withElements(tr("{name} (guide)"), { name: boldName(name) }) : boldName(name);
  const copying = { class: "small", title: message, "aria-label": tr("Copy message for {name}", { name }) };
  return el("li", { key: id }, [
    el("p", {}, [who, " ", phone && el("a", { dir: "ltr", href: `tel:${phone.replace(/[^\d+]/g, "")}` }, phone)]),
    el("p", {}, [showsDate && date && el("span.soft", {}, `${dateName(date)} `), change]),
    el("p.row", {}, [
      button(tr("Copy message"), () => copy(message), copying),
      button(tr("Told"), () => tickOff([id]), { class: "small", "aria-label": tr("Told {name}", { name }) }),
    ]),
  ]);
}

/** @param {string[] | null} calls their ids, or null for all */
async function tickOff(calls) {
  if (await changeDay("post", "/told", { calls }))
    (byKey("open tell") ?? byKey("title"))?.focus({ preventScroll: true });
}

/** @param {string} text */
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    showStatus(tr("The message is copied."));
  } catch {
    // A page that is not on this computer, and has no TLS, may not use the clipboard.
    prompt(tr("Copy this message:"), text);
  }
}
