// The Advice tab.

import { startJob } from "../workflows/jobs.js";
import { el } from "../lib/element.js";
import { tr } from "../lib/i18n.js";
import { currentBoard, currentProject } from "../state/store.js";
import { h } from "../vendor/preact.js";
import { button, pageTitle } from "../widgets/controls.js";
import { DatePicker, Notices } from "./summary.js";

export function AdvicePage() {
  const about = tr(
    "The day is planned afresh with one change at a time, such as one more group or guide. Anyone may be moved in those trials. Your plan does not change.",
  );
  return el("section.card", {}, [
    el("div.title", {}, [pageTitle(tr("Where should the next guide go?")), h(DatePicker, { tab: "advice" })]),
    el("p.soft", {}, about),
    currentProject().is_stale
      ? [h(Notices, { warnings: [] }), el("p", {}, tr("Advice on it would not hold, so update the plan first."))]
      : findings(currentBoard().advice_html),
  ]);
}

/** @param {string | null} html */
function findings(html) {
  const advise = () => startJob("advise");
  if (!html) return button(tr("Work out the advice"), advise, { class: "primary" });
  return [
    // The server renders this from the report's template, which escapes all the operator's text.
    el("div.findings", { dangerouslySetInnerHTML: { __html: html } }),
    button(tr("Work it out again"), advise),
  ];
}
