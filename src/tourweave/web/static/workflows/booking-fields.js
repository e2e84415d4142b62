// The fields of the booking form. They hold their own values until the form is read.

import { el } from "../lib/element.js";
import { tr } from "../lib/i18n.js";
import { fieldTitle } from "../state/project.js";
import { Component, h } from "../vendor/preact.js";
import { dropdown } from "../widgets/controls.js";

/**
 * @typedef {Partial<Api.Booking>} Booking
 * @typedef {{layout: Api.BookingForm, booking: Booking}} Form
 */

const DETAIL = "detail ";

/** @param {string} label @param {Children} control */
const labelled = (label, control) => el("label", {}, [label, control]);

/**
 * A field is asked for if the project's bookings state it, or if this one does.
 * @param {Form} form
 * @param {keyof Booking} field
 */
const isAsked = ({ layout, booking }, field) =>
  layout.fields.includes(field) || [booking[field] ?? []].flat().length > 0;

/**
 * Options for a dropdown. The booking's own value is kept even if it is no longer on offer.
 * @param {string} blank
 * @param {string[]} values
 * @param {string | null} [own]
 */
function optionsWith(blank, values, own) {
  return [["", blank], ...[...new Set(own ? [...values, own] : values)].map((value) => [value, value])];
}

/** @param {Api.BookingForm} layout @param {Booking} booking */
export function bookingFields(layout, booking) {
  const form = { layout, booking };
  /** @type {(name: keyof Booking, label: string, attributes?: object) => Children} */
  const input = (name, label, attributes) =>
    labelled(label, el("input", { name, defaultValue: `${booking[name] ?? ""}`, ...attributes }));
  const number = { type: "number", min: 0 };
  return [
    input("name", tr("Name")),
    input("party", tr("Booking reference, if any")),
    input("adults", tr("Adults"), { ...number, required: true }),
    input("children", tr("Children"), number),
    h(TourAndTime, form),
    isAsked(form, "choices") && choiceFields(form),
    isAsked(form, "date") && input("date", tr("Date"), { type: "date", required: booking.date != null }),
    isAsked(form, "age") && input("age", tr("Age"), { ...number, max: 120 }),
    isAsked(form, "budget") && input("budget", fieldTitle("budget"), { ...number, step: "any" }),
    isAsked(form, "hours") && input("hours", fieldTitle("hours"), { ...number, step: "any" }),
    isAsked(form, "languages") && languageFields(form),
    layout.details.map((header, index) => detailField(form, header, `known-${index}`)),
  ];
}

/**
 * The times on offer follow the tour that is chosen.
 * @extends {Component<Form, {route: string, start: string}>}
 */
class TourAndTime extends Component {
  /** @param {Form} form */
  constructor(form) {
    super(form);
    this.state = { route: form.booking.pin ?? "", start: form.booking.start ?? "" };
  }

  /** @param {string} route is empty for any tour */
  timesOf(route) {
    const { starts } = this.props.layout;
    return route ? (starts[route] ?? []) : Object.values(starts).flat().sort();
  }

  /** @param {string} route */
  chooseRoute = (route) => {
    const times = this.timesOf(route);
    const fallback = route && this.props.layout.fields.includes("start") ? (times[0] ?? "") : "";
    this.setState({ route, start: times.includes(this.state.start) ? this.state.start : fallback });
  };

  render() {
    const { layout, booking } = this.props;
    const { route, start } = this.state;
    const routes = optionsWith(tr("Any tour"), Object.keys(layout.starts), booking.pin);
    const times = optionsWith(
      tr("Any time"),
      this.timesOf(route),
      route === (booking.pin ?? "") ? booking.start : null,
    );
    const hasTimes = isAsked(this.props, "start") || this.timesOf("").length > 0;
    return [
      isAsked(this.props, "pin") && labelled(tr("Tour"), dropdown(routes, route, this.chooseRoute, { name: "pin" })),
      hasTimes &&
        labelled(
          tr("Time"),
          dropdown(times, start, (start) => this.setState({ start }), { name: "start" }),
        ),
    ];
  }
}

/** @param {Form} form */
function choiceFields({ layout, booking: { choices = [] } }) {
  const labels = [tr("First choice"), tr("Second choice"), tr("Third choice")];
  return Array.from({ length: Math.max(layout.most_choices, choices.length) }, (_, index) => {
    const routes = optionsWith(tr("None"), Object.keys(layout.starts), choices[index]);
    const control = dropdown(routes, choices[index] ?? "", () => {}, { name: "choices" });
    return labelled(labels[index] ?? tr("Choice {n}", { n: index + 1 }), control);
  });
}

/** @param {Form} form */
function languageFields({ layout, booking: { languages = [] } }) {
  const names = { ...Object.fromEntries(languages.map((code) => [code, code])), ...layout.languages };
  const boxes = Object.entries(names).map(([code, name]) => {
    const box = el("input", {
      type: "checkbox",
      name: "languages",
      value: code,
      defaultChecked: languages.includes(code),
    });
    return el("label.choice", {}, [box, name]);
  });
  return el("fieldset.columns", {}, [
    el("legend", {}, tr("Languages that they can follow (none ticked is any)")),
    boxes,
  ]);
}

/**
 * One of the operator's own columns.
 * @param {Form} form
 * @param {string} header
 * @param {string} listId
 */
function detailField({ layout, booking }, header, listId) {
  const attributes = { name: DETAIL + header, defaultValue: booking.details?.[header] ?? "" };
  const suggestions = (layout.suggestions[header] ?? []).map((value) => el("option", { value }));
  return labelled(header, [
    attributes.defaultValue.includes("\n") ? el("textarea", attributes) : el("input", { ...attributes, list: listId }),
    el("datalist", { id: listId }, suggestions),
  ]);
}

/**
 * What the form holds. Fields that it does not ask for are left out.
 * @param {HTMLFormElement} element
 * @param {Booking} original
 * @returns {Booking}
 */
export function readBooking(element, { languages = [] }) {
  const form = new FormData(element);
  /** @type {Record<string, any>} */
  const booking = { details: {} };
  for (const [name, value] of form) {
    const text = String(value);
    if (name.startsWith(DETAIL)) booking.details[name.slice(DETAIL.length)] = text.replaceAll("\r\n", "\n");
    else if (["adults", "children"].includes(name)) booking[name] = Number(text);
    else if (["age", "budget", "hours"].includes(name)) booking[name] = text === "" ? null : Number(text);
    else booking[name] = text || null;
  }
  const ticked = form.getAll("languages").map(String);
  return {
    ...booking,
    // Languages that were ticked already keep their order, so that they do not count as edited.
    languages: [...new Set([...languages.filter((code) => ticked.includes(code)), ...ticked])],
    choices: form.getAll("choices").map(String).filter(Boolean),
  };
}
