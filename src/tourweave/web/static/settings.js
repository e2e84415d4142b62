// The controls for what counts in a plan, and for how files are read.

import { changeSettings, state } from "./api.js";
import { complain, disclosure, h, select } from "./dom.js";

const WEIGHTS = { choice: "Their choice of route", cost: "Price within budget", time: "The length they want", age: "Similar ages" };
const SWITCHES = { hard_budget: "Never go over a budget", hard_hours: "Never go over the hours wanted", only_chosen: "Only routes that they chose", fair: "Lift the least happy first", latest_wait_first: "Later bookings wait first" };
const CHOICES = {
  date_order: ["Date order", ["dmy", "day first"], ["mdy", "month first"]],
  decimal_mark: ["Decimal mark", [".", "point: 1,200.50"], [",", "comma: 1.200,50"]],
  repeated_routes: ["Repeated routes", ["first", "keep the first"], ["all", "keep them all"]],
};

const items = (text) => text.split(",").map((item) => item.trim()).filter(Boolean);
const pairs = (text, read) => Object.fromEntries(items(text).map((item) => item.split("=")).map(([key, value = ""]) => [key.trim(), read(value.trim())]));
const pairsText = (table) => Object.entries(table).map((pair) => pair.join("=")).join(", ");

function field(label, attributes, set) {
  const onchange = ({ target: { value, checked, validationMessage } }) =>
    validationMessage ? complain([`${label}: ${validationMessage}`]) : changeSettings((settings) => set(settings, value, checked));
  return h("label.field", {}, label, h("input", { "data-key": label, onchange, ...attributes }));
}

const optional = (label, name, attributes = {}) =>
  field(label, { type: "number", min: 0, step: "any", value: state.project.settings[name], ...attributes }, (settings, value) => (settings[name] = value === "" ? null : Number(value)));

const AIMS = [
  [false, "The best-matched groups", "People get their choices, and go with others like them."],
  [true, "The fewest groups", "As few groups as seat the most people. Advice says how few guides would do."],
];

export function aims() {
  const aim = ([isFewest, title, about]) =>
    h("label.choice", {},
      h("input", { type: "radio", name: "aim", checked: state.project.settings.fewest_groups === isFewest, "data-key": title, onchange: () => changeSettings((each) => (each.fewest_groups = isFewest)) }),
      h("span", {}, title, h("small.soft", {}, about)),
    );
  return h("fieldset", {}, h("legend", {}, "Aim for"), AIMS.map(aim));
}

export function priorities() {
  const { settings } = state.project;
  return h("section.card", {}, disclosure("matters", "What makes a good match", [
    h("p.soft", {}, "Weights: 2 counts twice as much as 1."),
    Object.entries(WEIGHTS).map(([fit, label]) =>
      field(label, { type: "number", min: 0, step: "any", value: settings.weights[fit] }, (each, value) => (each.weights[fit] = Number(value))),
    ),
    Object.entries(SWITCHES).map(([name, label]) => field(label, { type: "checkbox", checked: settings[name] }, (each, _, checked) => (each[name] = checked))),
    field("Age difference that scores 0", { type: "number", min: 1, value: settings.age_span }, (each, value) => (each.age_span = Number(value))),
    optional("Fewest people in a group, where blank", "min_size", { min: 1, step: 1 }),
    optional("Points that a group costs, where blank", "group_penalty"),
    optional("Points that justify a move", "move_cost", { placeholder: "never" }),
  ]));
}

export function readingOptions() {
  const { settings, problems } = state.project;
  const choice = ([name, [label, ...options]]) =>
    h("label.field", {}, label,
      select([["", "from the file"], ...options], settings[name] ?? "", {
        "data-key": label,
        onchange: ({ target: { value } }) => changeSettings((each) => (each[name] = value || null)),
      }),
    );
  const controls = [
    optional("Most groups, where blank", "max_groups", { step: 1 }),
    optional("Most people, where blank", "max_size", { min: 1, step: 1 }),
    Object.entries(CHOICES).map(choice),
    field("Words for cancelled", { value: settings.cancelled.join(", "), placeholder: "no show, lost" }, (each, value) => (each.cancelled = items(value))),
    field("Exchange rates", { value: pairsText(settings.exchange_rates), placeholder: "EUR=1.1" }, (each, value) => (each.exchange_rates = pairs(value, Number))),
    field("Sheets", { value: pairsText(settings.sheets), placeholder: "tourists=July" }, (each, value) => (each.sheets = pairs(value, String))),
    field("Encoding", { value: settings.encoding, placeholder: "cp1252" }, (each, value) => (each.encoding = value.trim() || null)),
  ];
  const isNeeded = problems.some(({ setting }) => setting && !["columns", "routes", "resources", "max_size", "max_groups"].includes(setting));
  return h("section.card", {}, disclosure("reading", "Reading options", controls, { mustOpen: isNeeded }));
}
