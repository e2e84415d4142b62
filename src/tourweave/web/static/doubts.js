// The questions about the files, with a button for each answer.

import { changeSettings, state } from "./api.js";
import { button, counted, disclosure, h, select } from "./dom.js";

const settle = (answers) => changeSettings((settings) => Object.assign(settings.answers, answers));
const likely = ({ assumed, others }) => [assumed, ...others.filter((other) => other.likely)];
// Where new tours are on offer, leaving their guests out is not the likeliest answer.
const isOffered = (doubt) => Boolean(state.project.offered_routes && state.project.tables.routes) && likely(doubt).some(({ value }) => ["ignore", "pin", "choices"].includes(value)) && ["leave-out", "ignore", "none"].includes(doubt.assumed.value);
const place = ({ where }) => h("p.soft", {}, where);

export function questions() {
  const { doubts } = state.project;
  if (!doubts.length) return null;
  const acceptAll = () => settle(Object.fromEntries(doubts.map(({ id, assumed }) => [id, assumed.value])));
  return h("section.card.doubts", { "aria-label": "Questions" },
    h("div.title", {},
      h("h2", {}, `${counted(doubts.length, "question")} before planning`),
      doubts.length > 1 && !doubts.some(isOffered) && button("Take the assumed answers", acceptAll),
    ),
    doubts.map(question),
  );
}

function question(doubt) {
  const isAssumed = (index) => !index && !isOffered(doubt);
  const rest = doubt.others.filter((other) => !other.likely).map(({ value, label }) => [value, label]);
  const choice = ({ value, label }, index) =>
    h("button", { type: "button", class: isAssumed(index) ? "primary" : null, "data-key": `answer ${doubt.id} ${value}`, onclick: () => settle({ [doubt.id]: value }) },
      label, isAssumed(index) && doubt.others.length > 0 && " (assumed)");
  return h("div.doubt", { role: "group", "aria-label": doubt.question },
    h("h3", {}, doubt.question),
    place(doubt),
    h("ul.samples", {}, h("li.soft", {}, "In the file:"), doubt.samples.map((text) => h("li", {}, text))),
    isOffered(doubt) && h("p", {}, "If it is a new tour, press “Add them to the routes” above. Otherwise:"),
    h("div.answers", {},
      likely(doubt).map(choice),
      rest.length > 0 && select([["", "Another answer…"], ...rest], "", { "aria-label": "Another answer", "data-key": `other ${doubt.id}`, onchange: ({ target }) => target.value && settle({ [doubt.id]: target.value }) }),
    ),
  );
}

// A bad cell is corrected, or its row set aside, by an answer. The file stays as it is.
export function correction({ row, row_id: rowId, cell_id: cellId }) {
  const correct = (event) => {
    event.preventDefault();
    settle({ [cellId]: event.target.elements.text.value });
  };
  return rowId && h("form.row", { onsubmit: correct },
    cellId && h("input", { name: "text", "aria-label": `The right value for row ${row}`, placeholder: "The right value, or blank", "data-key": `correct ${cellId}` }),
    cellId && h("button", { type: "submit" }, "Correct it"),
    button("Set the row aside", () => settle({ [rowId]: "set-aside" })),
  );
}

export function answersGiven() {
  const { answered } = state.project;
  const given = (doubt) =>
    h("div.doubt", {},
      h("p", {}, doubt.question, " ", h("b", {}, doubt.assumed.label)),
      doubt.where && place(doubt),
      h("button.link", { type: "button", "data-key": `again ${doubt.id}`, onclick: () => changeSettings((settings) => delete settings.answers[doubt.id]) }, "Ask me again"),
    );
  return answered.length > 0 && h("section.card", {}, disclosure("answers", `Your answers (${answered.length})`, answered.map(given)));
}
