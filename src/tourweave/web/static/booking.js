// The form for a guest who phones: a new booking, or a change to one.

import { ask, change, edit, fieldTitle, state } from "./api.js";
import { dialog } from "./dialog.js";
import { button, fill, h, select, tell } from "./dom.js";
import { updatePlan } from "./job.js";
import { closePanel, finishWith, openParty } from "./panel.js";

const BLANK = { adults: 1, children: 0, choices: [], languages: [], details: {} };
const ORDINALS = ["First", "Second", "Third"];

// With no `member`, the booking is new.
export async function editBooking(member = null) {
  if (!member) closePanel();
  const [about, was] = [await ask("/booking-form"), member?.booking ?? { ...BLANK, date: state.date }];
  const board = await dialog(member ? `Edit ${member.label}` : "Add a booking", (close) => {
    const onsubmit = async (event) => {
      event.preventDefault();
      const booking = typedIn(new FormData(event.target), was);
      const answer = await (member ? edit("/bookings", { tourist: member.id, booking }, "PATCH") : change("POST", "/bookings", booking));
      if (answer) close(answer);
    };
    return h("form", { onsubmit },
      h("div.form", {}, fields(about, was)),
      h("p.buttons", {}, h("button.primary", {}, member ? "Save" : "Add, and find a place"), button("Go back", () => close())),
    );
  });
  if (board?.tourist) openParty(board.tourist);
  else if (board) updatePlan();
}

export async function cancelBooking({ id, label }, isWhole) {
  const wasStale = state.project.is_stale;
  const board = await finishWith(() => edit("/cancellations", { tourist: id, whole_booking: isWhole }));
  if (!board) return;
  tell(`Cancelled: ${label}. Undo brings them back.`);
  if (board.is_stale && !wasStale) updatePlan();
}

function fields(about, was) {
  const labelled = (label, control) => h("label", {}, label, control);
  const input = (name, label, attributes = {}) => labelled(label, h("input", { name, value: was[name], ...attributes }));
  const amount = (name, label, attributes) => input(name, label, { type: "number", min: 0, ...attributes });
  const isAsked = (field) => about.fields.includes(field) || [was[field] ?? []].flat().length > 0;
  const withOwn = (options, own) => [...new Set([...options, own].filter(Boolean))].map((each) => [each, each]);
  const routes = (name, own, none, attributes) => select([["", none], ...withOwn(Object.keys(about.starts), own)], own ?? "", { name, ...attributes });
  const start = h("select", { name: "start" });
  const offerTimes = (route, own) => {
    const times = route ? about.starts[route] ?? [] : Object.values(about.starts).flat().sort();
    const chosen = own ?? (times.includes(start.value) ? start.value : route && about.fields.includes("start") ? times[0] : "");
    fill(start, ...select([["", "Any time"], ...withOwn(times, own)], chosen).children).value = chosen ?? "";
  };
  offerTimes(was.pin, was.start ?? "");
  const choice = (_, index) => labelled(ORDINALS[index] ? `${ORDINALS[index]} choice` : `Choice ${index + 1}`, routes("choices", was.choices[index], "None"));
  const language = ([code, name]) => h("label.choice", {}, h("input", { type: "checkbox", name: "languages", value: code, checked: was.languages.includes(code) }), name);
  const spoken = { ...Object.fromEntries(was.languages.map((code) => [code, code])), ...about.languages };
  const detail = (header, index) =>
    h("label", {}, header,
      h(was.details[header]?.includes("\n") ? "textarea" : "input", { name: `detail ${header}`, value: was.details[header], list: `known-${index}` }, was.details[header]?.includes("\n") && was.details[header]),
      h("datalist", { id: `known-${index}` }, (about.suggestions[header] ?? []).map((value) => h("option", { value }))),
    );
  return [
    input("name", "Name"),
    input("party", "Booking reference, if any"),
    amount("adults", "Adults", { required: true }),
    amount("children", "Children"),
    isAsked("pin") && labelled("Tour", routes("pin", was.pin, "Any tour", { onchange: ({ target }) => offerTimes(target.value) })),
    (isAsked("start") || Object.values(about.starts).flat().length > 0) && labelled("Time", start),
    isAsked("choices") && Array.from({ length: Math.max(about.most_choices, was.choices.length) }, choice),
    isAsked("date") && input("date", "Date", { type: "date", required: was.date != null }),
    isAsked("age") && amount("age", "Age", { max: 120 }),
    ["budget", "hours"].filter(isAsked).map((name) => amount(name, fieldTitle(name), { step: "any" })),
    isAsked("languages") && h("fieldset.columns", {}, h("legend", {}, "Languages that they can follow (none ticked is any)"), Object.entries(spoken).map(language)),
    about.details.map(detail),
  ];
}

function typedIn(form, was) {
  const booking = { details: {} };
  for (const [name, text] of form) {
    if (name.startsWith("detail ")) booking.details[name.slice("detail ".length)] = text.replaceAll("\r\n", "\n");
    else if (["adults", "children"].includes(name)) booking[name] = Number(text);
    else if (["age", "budget", "hours"].includes(name)) booking[name] = text === "" ? null : Number(text);
    else booking[name] = text || null;
  }
  // Languages that were ticked already keep their order, so that they do not count as edited.
  const ticked = form.getAll("languages");
  booking.languages = [...new Set([...was.languages.filter((code) => ticked.includes(code)), ...ticked])];
  booking.choices = form.getAll("choices").filter(Boolean);
  return booking;
}
