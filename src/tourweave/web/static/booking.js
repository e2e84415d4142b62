// The form for a guest who phones: a new booking, or a change to one.

import { ask, call, change, edit, fieldTitle, projectPath, state } from "./api.js";
import { confirmed, dialog } from "./dialog.js";
import { button, fill, h, select, tell } from "./dom.js";
import { updatePlan } from "./job.js";
import { closePanel, finishWith, openParty } from "./panel.js";

const BLANK = { adults: 1, children: 0, choices: [], languages: [], details: {} };
const ORDINALS = ["First", "Second", "Third"];

// With no `member`, the booking is new.
export async function editBooking(member = null) {
  if (!member) closePanel();
  const [about, was] = [await ask("/booking-form"), member?.booking ?? { ...BLANK, date: state.date }];
  const whose = member && { tourist: member.id, identity: member.identity, date: state.date };
  const board = await dialog(member ? `Edit ${member.label}` : "Add a booking", (close) => {
    const form = h("form", {},
      h("div.form", {}, fields(about, was)),
      h("p.buttons", {}, h("button.primary", {}, member ? "Save" : "Add, and find a place"), button("Go back", () => close())),
    );
    const shown = typedIn(form, was);
    const save = async () => {
      // Only what was changed here is sent, so that an edit from another tab is not overwritten.
      const booking = await agreed(whose, member ? changed(shown, typedIn(form, was)) : typedIn(form, was));
      const answer = booking && (await (member ? edit("/bookings", { ...whose, booking }, "PATCH") : change("POST", "/bookings", booking)));
      if (answer) close(answer);
    };
    let saving = null;
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      saving ??= save().finally(() => (saving = null));
    });
    return form;
  });
  if (board?.tourist) openParty(board.tourist);
  else if (board) updatePlan();
}

// Asks about whatever the booking would do beyond what was typed. Gives null if the user goes back.
async function agreed(whose, booking) {
  const { joins, own_reference, warning } = await call("POST", projectPath("/booking-preview"), {}, { ...whose, booking });
  if (joins) {
    const isTogether = await dialog("Do they travel together?", (close) => [
      h("p", {}, `“${booking.party}” is already the reference of ${joins}. A party is never split. If this is another party, its reference will be “${own_reference}”.`),
      h("p.buttons", {}, button("Two different parties", () => close(false)), button("One party", () => close(true)), button("Go back", () => close())),
    ]);
    if (!isTogether) return isTogether === false ? agreed(whose, { ...booking, party: own_reference }) : null;
  }
  return !warning || (await confirmed("Save this change?", warning, "Yes, save it")) ? booking : null;
}

function changed(before, after) {
  const differing = (one, other) => Object.fromEntries(Object.entries(other).filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(one[key])));
  return { ...differing(before, after), details: differing(before.details, after.details) };
}

export async function cancelBooking({ id, identity, label }, isWhole) {
  const wasStale = state.project.is_stale;
  const board = await finishWith(() => edit("/cancellations", { tourist: id, identity, whole_booking: isWhole }));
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

function typedIn(element, was) {
  const [form, booking] = [new FormData(element), { details: {} }];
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
