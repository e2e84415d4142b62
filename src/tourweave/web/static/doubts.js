// The questions about the files, with a button for each answer.

import { changeSettings, state } from "./api.js";
import { button, counted, disclosure, h } from "./dom.js";

const settle = (answers) => changeSettings((settings) => Object.assign(settings.answers, answers));
// Where new tours are on offer, leaving their guests out is not the likeliest answer.
const isOffered = ({ assumed, others }) => Boolean(state.project.offered_routes && state.project.tables.routes) && [assumed, ...others].some(({ value }) => ["ignore", "pin", "choices"].includes(value)) && ["leave-out", "ignore", "none"].includes(assumed.value);
const place = ({ where }) => h("p.soft", {}, where);

export function questions() {
  const { doubts } = state.project;
  if (!doubts.length) return null;
  const acceptAll = () => settle(Object.fromEntries(doubts.map(({ id, assumed }) => [id, assumed.value])));
  return h("section.card.doubts", { "aria-label": "Questions" },
    h("div.title", {},
      h("h2", {}, `${counted(doubts.length, "question")} before planning`),
      doubts.length > 1 && !doubts.some(isOffered) && button("Take the likeliest answers", acceptAll),
    ),
    doubts.map(question),
  );
}

function question(doubt) {
  const isLikeliest = (index) => !index && !isOffered(doubt);
  const choice = ({ value, label }, index) =>
    h("button", { type: "button", class: isLikeliest(index) ? "primary" : null, "data-key": `answer ${doubt.id} ${value}`, onclick: () => settle({ [doubt.id]: value }) },
      label, isLikeliest(index) && doubt.others.length > 0 && " (likeliest)");
  return h("div.doubt", { role: "group", "aria-label": doubt.question },
    h("h3", {}, doubt.question),
    place(doubt),
    h("ul.samples", {}, h("li.soft", {}, "In the file:"), doubt.samples.map((text) => h("li", {}, text))),
    isOffered(doubt) && h("p", {}, "If it is a new tour, press “Add them to the routes” above. Otherwise:"),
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
