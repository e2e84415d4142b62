// The Advice tab.

import { state } from "./api.js";
import { button, h } from "./dom.js";
import { datePicker } from "./header.js";
import { startJob } from "./job.js";

export function advicePage() {
  const html = state.board.advice_html;
  const findings = h("div.findings");
  // The server renders this from the report's template, which escapes all the operator's text.
  findings.innerHTML = html ?? "";
  return h("section.card", {},
    h("div.title", {}, h("h1", {}, "Where should the next guide go?"), datePicker("advice")),
    h("p.soft", {}, "The day is planned again with one group more or fewer on each route, and with fewer groups in all. Anyone may be moved in those trials. Your plan does not change."),
    html ? findings : button("Work out the advice", () => startJob("advise"), { class: "primary" }),
  );
}
