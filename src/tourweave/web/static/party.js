// The panel for a party: its booking, its reasons, and where it could go.

import { ask, edit } from "./api.js";
import { cancelBooking, editBooking } from "./booking.js";
import { dialog } from "./dialog.js";
import { button, byKey, departure, disclosure, h, meter, number, people, tell } from "./dom.js";
import { makeRoomFor } from "./job.js";
import { move } from "./moving.js";
import { optionList } from "./options.js";
import { finishWith, panelTitle } from "./panel.js";

const FITS = { choice: "Choice", cost: "Price", time: "Length", age: "Ages" };

export function partyPanel(id, detail) {
  const { members, locked, group } = detail;
  const first = members.find((member) => member.id === id);
  const isAlone = members.length === 1;
  const hasReason = group ? members.some((member) => "choice" in member.remarks) : detail.options.every((option) => option.fault);
  const answer = h("p", { role: "status" }, detail.answer);
  const cost = async ({ target }) => {
    target.textContent = "Working it out…";
    try {
      answer.textContent = (await ask("/explanation", { tourist: id })).answer;
    } finally {
      byKey("lock party")?.focus();
      target.remove();
    }
  };
  const isOneBooking = members.every(({ booking }) => booking.party && booking.party === first.booking.party);
  return [
    panelTitle(first.booking.name ?? first.label),
    h("p.soft", {}, `${people(detail.people)} · ${detail.where}`),
    members.map(({ pending }) => pending && h("p.caution", {}, h("b", {}, "Not yet in the plan: "), !isAlone && [h("bdi", {}, pending.name), ": "], pending.text)),
    hasReason && answer,
    h("p.row", {},
      isAlone && button("Edit", () => editBooking(first)),
      (isAlone || isOneBooking) && button("Cancel booking", () => cancelBooking(first, true)),
      button(locked ? "Unlock" : "Lock", () => edit("/locks", { id, locked: !locked }), { "data-key": "lock party", title: "A locked party stays where it is when the plan is updated or improved." }),
      detail.can_cost && button("What would it cost?", cost),
    ),
    !isAlone && h("ul.lines", {}, members.map(memberLine)),
    moves(id, detail),
    swaps(id, detail),
    disclosure("booking", "Booking details", members.map((member) => details(member, isAlone))),
  ];
}

function memberLine(member) {
  const act = (label, onclick) => h("button.link", { type: "button", onclick }, label, h("span.unseen", {}, ` ${member.label}`));
  return h("li.row", {}, h("span.grow", {}, member.booking.name ?? member.label), act("Edit", () => editBooking(member)), act("Take off", () => cancelBooking(member, false)));
}

// A fit of which nothing is stated is left out.
function details({ label, points, fits, remarks, details: cells }, isAlone) {
  const fit = ([name, title]) => name in remarks && h("div.fit", {}, h("span", {}, title), meter(fits[name], 1, `${number(100 * fits[name])}%`), h("span.soft", {}, remarks[name]));
  return [
    !isAlone && h("h3", {}, label),
    Object.keys(remarks).length > 0 && h("p.soft", {}, `Their tour suits them ${number(points)} out of 100.`),
    Object.entries(FITS).map(fit),
    h("dl", {}, Object.entries(cells).map(([header, text]) => [h("dt", {}, header), h("dd", {}, text)])),
  ];
}

function moves(id, { options, group, locked, members }) {
  const listed = options.map((option) => ({ ...option, title: option.route ? departure(option) : "Waiting list" }));
  const gains = listed.filter((option) => !option.fault).map((option) => option.gain);
  // To someone who waits any seat is a gain, so seats are compared with the best.
  if (!group) for (const option of listed) if (!option.fault) option.gain -= Math.max(...gains);
  const best = !group && listed.find((option) => !option.fault && option.gain > -0.05);
  for (const option of listed) if (option.route && !option.group && Math.abs(option.gain) < 0.05) option.badge = "One more group";
  if (best) best.badge = "Fits best";
  if (group) for (const option of listed) if (!option.route && !option.fault) Object.assign(option, { badge: "No place", gain: -Infinity });
  return [
    h("h3", {}, group ? "Move to" : "Where they fit"),
    !group && !best && !locked && h("p", {}, "No group can take them as it is. ", button("Try moving others", () => makeRoomFor(id, members[0].booking.name ?? members[0].label))),
    optionList("moves", listed, (option) => finishWith(() => move(id, option))),
  ];
}

function swaps(id, { options, members }) {
  const full = options.filter((option) => option.could_swap).map((option) => ({ group: option.group, title: departure(option), about: option.about }));
  const choose = async ({ group, title, about }) => {
    const parties = await ask("/swaps", { tourist: id, group });
    const other = await dialog(`Swap ${members[0].booking.name ?? members[0].label} with whom?`, (close) => [
      h("p.soft", {}, `${title}, ${about}`),
      parties.every((party) => party.fault) && h("p", {}, "No party there can change places with them."),
      optionList("swap", parties, close),
      h("p.buttons", {}, button("Go back", () => close())),
    ]);
    if (other && (await finishWith(() => edit("/swaps", { tourist: id, other: other.id })))) tell(`Swapped with ${other.title}.`);
  };
  return full.length > 0 && [h("h3", {}, "Swap with a party in"), optionList("swaps", full, choose)];
}
