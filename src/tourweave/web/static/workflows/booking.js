// For a guest who phones: adding, editing or cancelling a booking.

import { el } from "../lib/element.js";
import { tr } from "../lib/i18n.js";
import { request } from "../state/api.js";
import { openDialog, showStatus } from "../state/feedback.js";
import { change, changeDay, get } from "../state/project.js";
import { closePanel, finishWith, select } from "../state/selection.js";
import { currentProject, state } from "../state/store.js";
import { button } from "../widgets/controls.js";
import { confirmed, dialogButtons } from "../widgets/dialog.js";
import { bookingFields, readBooking } from "./booking-fields.js";
import { updatePlan } from "./jobs.js";

/** @typedef {Partial<Api.Booking>} Booking */

export async function addBooking() {
  closePanel();
  const blank = { adults: 1, children: 0, date: state.date };
  await showForm(tr("Add a booking"), tr("Add, and find a place"), blank, async (typed) => {
    const booking = await confirmSideEffects(typed);
    return booking && change("post", "/bookings", booking);
  });
}

/** @param {Api.Member} member */
export async function editBooking({ id, identity, label, booking: original }) {
  const whose = { tourist: id, identity, date: state.date };
  await showForm(tr("Edit {name}", { name: label }), tr("Save"), original, async (typed, shown) => {
    // Only what was changed here is sent, so that an edit from another tab is not overwritten.
    const edits = { ...changedValues(shown, typed), details: changedValues(shown.details, typed.details) };
    const booking = await confirmSideEffects(edits, whose);
    return booking && change("patch", "/bookings", { ...whose, booking });
  });
}

/** @param {Record<string, unknown>} before @param {object} after @returns {Record<string, any>} */
function changedValues(before = {}, after = {}) {
  return Object.fromEntries(
    Object.entries(after).filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(before[key])),
  );
}

/**
 * The form stays open until `save` gives a board. `save` takes what the form holds now, and what it held at first.
 * @param {string} title
 * @param {string} saveLabel
 * @param {Booking} original
 * @param {(typed: Booking, shown: Booking) => Promise<Api.Board | null>} save
 */
async function showForm(title, saveLabel, original, save) {
  const layout = await get("/booking-form");
  /** @type {Booking} */
  let shown = {};
  let isSaving = false;
  /** @type {Api.Board | undefined} */
  const board = await openDialog(title, (close) => {
    const ref = (/** @type {HTMLFormElement | null} */ form) => {
      if (form) shown = readBooking(form, original);
    };
    const onSubmit = async (/** @type {Event & {currentTarget: HTMLFormElement}} */ event) => {
      event.preventDefault();
      if (isSaving) return;
      isSaving = true;
      const saved = await save(readBooking(event.currentTarget, original), shown).finally(() => (isSaving = false));
      if (saved) close(saved);
    };
    return el("form", { ref, onSubmit }, [
      el("div.form", {}, bookingFields(layout, original)),
      dialogButtons([el("button.primary", {}, saveLabel), button(tr("Go back"), close)]),
    ]);
  });
  if (board?.tourist) select("party", board.tourist);
  else if (board) updatePlan();
}

/**
 * Asks about whatever the booking would do beyond what was typed. Gives the booking to save, or null to go back.
 * @param {Booking} booking
 * @param {Omit<Api.ProjectBody<"post", "/booking-preview">, "booking">} [whose]
 * @returns {Promise<Booking | null>}
 */
async function confirmSideEffects(booking, whose) {
  const inputs = { path: { id: currentProject().id }, body: { ...whose, booking } };
  const { joins, own_reference, warning } = await request("post", "/api/projects/{id}/booking-preview", inputs);
  if (joins) {
    const isOneParty = await askIfOneParty({ reference: booking.party ?? "", others: joins, own: own_reference ?? "" });
    if (isOneParty === undefined) return null;
    if (!isOneParty) return confirmSideEffects({ ...booking, party: own_reference }, whose);
  }
  return !warning || (await confirmed(tr("Save this change?"), [warning], tr("Yes, save it"))) ? booking : null;
}

/** @param {{reference: string, others: string, own: string}} names @returns {Promise<boolean | undefined>} */
function askIfOneParty(names) {
  const text = tr(
    "“{reference}” is already the reference of {others}. A party is never split. If this is another party, its reference will be “{own}”.",
    names,
  );
  return openDialog(tr("Do they travel together?"), (close) => [
    el("p", {}, text),
    dialogButtons([
      button(tr("Two different parties"), () => close(false)),
      button(tr("One party"), () => close(true)),
      button(tr("Go back"), close),
    ]),
  ]);
}

/** @param {Api.Member} member @param {boolean} isWhole false takes off only this member */
export async function cancelBooking({ id, identity, label }, isWhole) {
  const wasStale = currentProject().is_stale;
  const board = await finishWith(() =>
    changeDay("post", "/cancellations", { tourist: id, identity, whole_booking: isWhole }),
  );
  if (!board) return;
  showStatus(tr("Cancelled: {name}. Undo brings them back.", { name: label }));
  if (board.is_stale && !wasStale) updatePlan();
}
