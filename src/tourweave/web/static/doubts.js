// The questions about the files, with a button for each answer.

import { changeSettings, state } from "./api.js";
import { button, counted, disclosure, h } from "./dom.js";

const settle = (answers) => changeSettings((settings) => Object.assign(settings.answers, answers));
const place = ({ where }) => h("p.soft", {}, where);

export function questions() {
  const { doubts } = state.project;
  if (!doubts.length) return null;
  const acceptAll = () => settle(Object.fromEntries(doubts.map(({ id, assumed }) => [id, assumed.value])));
  return h("section.card.doubts", { "aria-label": "Questions" },
    h("div.title", {},
      h("h2", {}, `${counted(doubts.length, "question")} before planning`),
      doubts.length > 1 && button("Take the likeliest answers", acceptAll),
    ),
    doubts.map(question),
  );
}

function question(doubt) {
  const choice = ({ value, label }, index) =>
    h("button", { type: "button", class: index ? null : "primary", "data-key": `answer ${doubt.id} ${value}`, onclick: () => settle({ [doubt.id]: value }) },
      label, !index && doubt.others.length > 0 && " (likeliest)");
  return h("div.doubt", { role: "group", "aria-label": doubt.question },
    h("h3", {}, doubt.question),
    place(doubt),
    h("ul.samples", {}, h("li.soft", {}, "In the file:"), doubt.samples.map((text) => h("li", {}, text))),
    h("div.answers", {}, [doubt.assumed, ...doubt.others].map(choice)),
  );
}

export function answersGiven() {
  const { answered } = state.project;
  const given = (doubt) =>
    h("div.doubt", {},
      h("p", {}, doubt.question, " ", h("b", {}, doubt.assumed.label)),
      place(doubt),
      h("button.link", { type: "button", "data-key": `again ${doubt.id}`, onclick: () => changeSettings((settings) => delete settings.answers[doubt.id]) }, "Ask me again"),
    );
  return answered.length > 0 && h("section.card", {}, disclosure("answers", `Your answers (${answered.length})`, answered.map(given)));
}
