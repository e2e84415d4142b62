// The Advice tab.

import { state } from "./api.js";
import { button, h } from "./dom.js";
import { datePicker } from "./header.js";
import { startJob } from "./job.js";
import { notices } from "./summary.js";

export function advicePage() {
  return h("section.card", {},
    h("div.title", {}, h("h1", {}, "Where should the next guide go?"), datePicker("advice")),
    h("p.soft", {}, "The day is planned afresh with one change at a time, such as one more group or guide. Anyone may be moved in those trials. Your plan does not change."),
    state.project.is_stale ? [notices([]), h("p", {}, "Advice on it would not hold, so update the plan first.")] : findings(state.board.advice_html),
  );
}

function findings(html) {
  if (!html) return button("Work out the advice", () => startJob("advise"), { class: "primary" });
  const element = h("div.findings");
  // The server renders this from the report's template, which escapes all the operator's text.
  element.innerHTML = html;
  return [element, button("Work it out again", () => startJob("advise"))];
}
