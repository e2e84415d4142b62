// The controls for what counts in a plan, and for how files are read.

import { el } from "../lib/element.js";
import { tr } from "../lib/i18n.js";
import { showProblems } from "../state/feedback.js";
import { changeSettings } from "../state/project.js";
import { currentProject } from "../state/store.js";
import { h } from "../vendor/preact.js";
import { Disclosure, Input, dropdown } from "../widgets/controls.js";

/**
 * The names of the settings that hold this type.
 * @template T
 * @typedef {{[Name in keyof Api.Settings]: Api.Settings[Name] extends T ? Name : never}[keyof Api.Settings]} SettingOf
 */

const NUMBER = { type: "number", min: 0, step: "any" };
/** The problems that these would solve can be mended without the reading options. */
const MENDED_ELSEWHERE = ["columns", "routes", "resources", "max_size", "max_groups"];

export function Priorities() {
  const { age_span } = currentProject().settings;
  const content = [
    el("p.soft", {}, tr("Weights: 2 counts twice as much as 1.")),
    weightField("choice", tr("Their choice of route")),
    weightField("cost", tr("Price within budget")),
    weightField("time", tr("The length they want")),
    weightField("age", tr("Similar ages")),
    switchField("hard_budget", tr("Never go over a budget")),
    switchField("hard_hours", tr("Never go over the hours wanted")),
    switchField("only_chosen", tr("Only routes that they chose")),
    switchField("fair", tr("Lift the least happy first")),
    switchField("latest_wait_first", tr("Later bookings wait first")),
    field(tr("Age difference that scores 0"), age_span, { type: "number", min: 1 }, (settings, text) => {
      settings.age_span = Number(text);
    }),
    numberField("min_size", tr("Fewest people in a group, where blank"), { min: 1, step: 1 }),
    numberField("group_penalty", tr("Points that a group costs, where blank")),
    numberField("move_cost", tr("Points that justify a move"), { placeholder: tr("never") }),
  ];
  return el("section.card", {}, h(Disclosure, { id: "matters", title: tr("What makes a good match"), content }));
}

export function ReadingOptions() {
  const { settings, problems } = currentProject();
  const { cancelled, exchange_rates, sheets, encoding } = settings;
  // The other placeholders show syntax, which is the same in every language.
  const cancelledExample = { placeholder: tr("no show, lost") };
  const content = [
    numberField("max_groups", tr("Most groups, where blank"), { step: 1 }),
    numberField("max_size", tr("Most people, where blank"), { min: 1, step: 1 }),
    choiceField("date_order", tr("Date order"), { dmy: tr("day first"), mdy: tr("month first") }),
    choiceField("decimal_mark", tr("Decimal mark"), { ".": tr("point: 1,200.50"), ",": tr("comma: 1.200,50") }),
    choiceField("repeated_routes", tr("Repeated routes"), { first: tr("keep the first"), all: tr("keep them all") }),
    field(tr("Words for cancelled"), cancelled.join(", "), cancelledExample, (settings, text) => {
      settings.cancelled = parseList(text);
    }),
    field(tr("Exchange rates"), formatPairs(exchange_rates), { placeholder: "EUR=1.1" }, (settings, text) => {
      settings.exchange_rates = parsePairs(text, Number);
    }),
    field(tr("Sheets"), formatPairs(sheets), { placeholder: "tourists=July" }, (settings, text) => {
      settings.sheets = parsePairs(text, String);
    }),
    field(tr("Encoding"), encoding, { placeholder: "cp1252" }, (settings, text) => {
      settings.encoding = text.trim() || null;
    }),
  ];
  const mustOpen = problems.some(({ setting }) => setting && !MENDED_ELSEWHERE.includes(setting));
  return el("section.card", {}, h(Disclosure, { id: "reading", title: tr("Reading options"), content, mustOpen }));
}

/**
 * @param {string} label
 * @param {string | number | null} value
 * @param {object} attributes
 * @param {(settings: Api.Settings, text: string) => void} store
 */
function field(label, value, attributes, store) {
  const onCommit = (/** @type {HTMLInputElement} */ { value: text, validationMessage: problem }) => {
    if (problem) showProblems([tr("{field}: {problem}", { field: label, problem })]);
    else changeSettings((settings) => store(settings, text));
  };
  return el("label.field", {}, [label, h(Input, { value, onCommit, attributes })]);
}

/** @param {keyof Api.Settings["weights"]} fit @param {string} label */
function weightField(fit, label) {
  const { weights } = currentProject().settings;
  return field(label, weights[fit], NUMBER, (settings, text) => (settings.weights[fit] = Number(text)));
}

/**
 * A number that may be left blank.
 * @param {SettingOf<number | null>} name
 * @param {string} label
 * @param {object} [attributes]
 */
function numberField(name, label, attributes) {
  return field(label, currentProject().settings[name], { ...NUMBER, ...attributes }, (settings, text) => {
    Object.assign(settings, { [name]: text === "" ? null : Number(text) });
  });
}

/** @param {SettingOf<boolean>} name @param {string} label */
function switchField(name, label) {
  const box = el("input", {
    type: "checkbox",
    checked: currentProject().settings[name],
    onChange: ({ currentTarget: { checked } }) => changeSettings((settings) => (settings[name] = checked)),
  });
  return el("label.field", {}, [label, box]);
}

/**
 * @template {SettingOf<string | null>} Name
 * @param {Name} name
 * @param {string} label
 * @param {Record<NonNullable<Api.Settings[Name]>, string>} choices
 */
function choiceField(name, label, choices) {
  const options = [["", tr("from the file")], ...Object.entries(choices)];
  const onChange = (/** @type {string} */ value) =>
    changeSettings((settings) => Object.assign(settings, { [name]: value || null }));
  return el("label.field", {}, [label, dropdown(options, currentProject().settings[name] ?? "", onChange)]);
}

/** @param {string} text such as "a, b" */
function parseList(text) {
  return text.split(",").flatMap((item) => item.trim() || []);
}

/**
 * @template T
 * @param {string} text such as "a=1, b=2"
 * @param {(value: string) => T} parse
 */
function parsePairs(text, parse) {
  const pairs = parseList(text).map((item) => item.split("="));
  return Object.fromEntries(pairs.map(([key, value = ""]) => [key.trim(), parse(value.trim())]));
}

/** @param {object} table */
function formatPairs(table) {
  const pairs = Object.entries(table).map((pair) => pair.join("="));
  return pairs.join(", ");
}
