// The panel's content for a party: its booking, its reasons, and where it could go.

import { cancelBooking, editBooking } from "../workflows/booking.js";
import { updatePlan } from "../workflows/jobs.js";
import { el } from "../lib/element.js";
import { formatNumber, tr, withElements } from "../lib/i18n.js";
import { NEGLIGIBLE, departureName, dotted, people } from "../lib/phrases.js";
import { openDialog, showStatus } from "../state/feedback.js";
import { moveParty } from "../state/moves.js";
import { changeDay, get } from "../state/project.js";
import { explainCost, finishWith } from "../state/selection.js";
import { h } from "../vendor/preact.js";
import { Disclosure, button } from "../widgets/controls.js";
import { dialogButtons } from "../widgets/dialog.js";
import { optionList } from "../widgets/lists.js";

/** @typedef {import("../state/store.js").PartyPanel} PartyPanel */

/** @param {Api.Member} member */
const memberName = (member) => member.booking.name ?? member.label;

/**
 * The member by whom the party was selected.
 * @param {PartyPanel} panel
 */
const selectedMember = ({ id, detail: { members } }) => members.find((member) => member.id === id) ?? members[0];

/** @param {PartyPanel} panel */
export const partyTitle = (panel) => memberName(selectedMember(panel));

/** @param {string} id of a party or a group @param {boolean} isLocked @param {string} title */
export function lockButton(id, isLocked, title) {
  const toggle = () => changeDay("post", "/locks", { id, locked: !isLocked });
  return button(isLocked ? tr("Unlock") : tr("Lock"), toggle, { title, "data-key": "lock" });
}

/** @param {PartyPanel} panel */
export function partyDetails(panel) {
  const { id, detail } = panel;
  const { members, group, options } = detail;
  const isAlone = members.length === 1;
  const hasReason = group ? members.some((member) => "choice" in member.remarks) : options.every((move) => move.fault);
  const content = () => members.map((member) => bookingDetails(member, isAlone));
  return [
    el("p.soft", {}, dotted(people(detail.people), detail.where)),
    members.map(({ pending }) => pending && pendingEdit(pending, isAlone)),
    hasReason && el("p", { role: "status" }, detail.answer),
    actions(panel),
    !isAlone && el("ul.lines", {}, members.map(memberLine)),
    moves(id, detail),
    swaps(id, detail),
    h(Disclosure, { id: "booking", title: tr("Booking details"), content }),
  ];
}

/** @param {{name: string, text: string}} edit @param {boolean} isAlone */
function pendingEdit({ name, text }, isAlone) {
  const line = isAlone ? text : withElements(tr("{who}: {change}"), { who: el("bdi", {}, name), change: text });
  return el("p.caution", {}, [el("b", {}, tr("Not yet in the plan:")), " ", line]);
}

/** @param {PartyPanel} panel */
function actions(panel) {
  const { members, locked, can_cost } = panel.detail;
  const member = selectedMember(panel);
  const isAlone = members.length === 1;
  const isOneBooking = members.every(({ booking }) => booking.party && booking.party === member.booking.party);
  return el("p.row", {}, [
    isAlone && button(tr("Edit"), () => editBooking(member)),
    (isAlone || isOneBooking) && button(tr("Cancel booking"), () => cancelBooking(member, true)),
    lockButton(panel.id, locked, tr("A locked party stays where it is when the plan is updated or improved.")),
    can_cost &&
      button(panel.isExplaining ? tr("Working it out…") : tr("What would it cost?"), () => explainCost(panel)),
  ]);
}

/** @param {Api.Member} member */
function memberLine(member) {
  const values = { name: member.label };
  return el("li.row", { key: member.id }, [
    el("span.grow", {}, memberName(member)),
    button(tr("Edit"), () => editBooking(member), { class: "link", "aria-label": tr("Edit {name}", values) }),
    button(tr("Take off"), () => cancelBooking(member, false), {
      class: "link",
      "aria-label": tr("Take off {name}", values),
    }),
  ]);
}

/**
 * A fit of which nothing is stated is left out.
 * @param {Api.Member} member
 * @param {boolean} isAlone
 */
function bookingDetails({ label, points, fits, remarks, details }, isAlone) {
  const titles = { choice: tr("Choice"), cost: tr("Price"), time: tr("Length"), age: tr("Ages") };
  const stated = Object.entries(titles).filter(([fit]) => fit in remarks);
  const cells = Object.entries(details).map(([header, text]) => [el("dt", {}, header), el("dd", {}, text)]);
  return [
    !isAlone && el("h3", {}, label),
    stated.length > 0 && el("p.soft", {}, tr("Their tour suits them {points:,} out of 100.", { points: points ?? 0 })),
    stated.map(([fit, title]) =>
      el("div.fit", {}, [el("span", {}, title), meter(fits[fit]), el("span.soft", {}, remarks[fit])]),
    ),
    el("dl", {}, cells),
  ];
}

/** @param {number} share from 0 to 1 */
function meter(share) {
  const label = `${formatNumber(100 * share)}%`;
  return el("span.bar", { role: "img", "aria-label": label }, el("i", { style: `width:${100 * share}%` }));
}

/** @param {string} id @param {Api.PartyDetail} detail */
function moves(id, { options, group, locked, members }) {
  const allowed = options.filter((move) => !move.fault);
  // To someone who waits any seat is a gain, so seats are compared with the best one.
  const baseline = group ? 0 : Math.max(...allowed.map((move) => move.gain ?? 0));
  const best = !group && allowed.find((move) => (move.gain ?? 0) - baseline > -NEGLIGIBLE);
  const listed = options.map((move) => {
    const title = move.route ? departureName(move) : tr("Waiting list");
    const gain = (move.gain ?? 0) - baseline;
    if (move === best) return { ...move, title, gain, badge: tr("Fits best") };
    if (group && !move.route) return { ...move, title, gain: -Infinity, badge: tr("No place") };
    const isEqualNewGroup = move.route && !move.group && Math.abs(gain) < NEGLIGIBLE;
    return { ...move, title, gain, badge: isEqualNewGroup ? tr("One more group") : undefined };
  });
  const makeRoom = button(tr("Try moving others"), () => updatePlan({ id, name: memberName(members[0]) }));
  return [
    el("h3", {}, group ? tr("Move to") : tr("Where they fit")),
    !group && !best && !locked && el("p", {}, [tr("No group can take them as it is."), " ", makeRoom]),
    optionList("moves", listed, (move) => finishWith(() => moveParty(id, move))),
  ];
}

/**
 * Groups that lack only the room.
 * @param {string} id
 * @param {Api.PartyDetail} detail
 */
function swaps(id, { options, members }) {
  const groups = options.flatMap(({ could_swap, group, about, ...departure }) =>
    could_swap && group ? [{ group, about, title: departureName(departure) }] : [],
  );
  if (!groups.length) return null;
  return [
    el("h3", {}, tr("Swap with a party in")),
    optionList("swaps", groups, (target) => chooseSwap(id, memberName(members[0]), target)),
  ];
}

/** @param {string} tourist @param {string} name @param {{group: string, title: string, about: string}} target */
async function chooseSwap(tourist, name, { group, title, about }) {
  const parties = await get("/swaps", { tourist, group });
  /** @type {(typeof parties)[number] | undefined} */
  const other = await openDialog(tr("Swap {name} with whom?", { name }), (close) => [
    el("p.soft", {}, tr("{departure}, {group}", { departure: title, group: about })),
    parties.every((party) => party.fault) && el("p", {}, tr("No party there can change places with them.")),
    optionList("swap", parties, close),
    dialogButtons([button(tr("Go back"), close)]),
  ]);
  if (other && (await finishWith(() => changeDay("post", "/swaps", { tourist, other: other.id })))) {
    showStatus(tr("Swapped with {name}.", { name: other.title }));
  }
}
