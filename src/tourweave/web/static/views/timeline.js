// The Guides tab: each guide's and each vehicle's day.

import { updatePlan } from "../workflows/jobs.js";
import { el } from "../lib/element.js";
import { tr } from "../lib/i18n.js";
import { people } from "../lib/phrases.js";
import { showStatus } from "../state/feedback.js";
import { changeDay, getCached } from "../state/project.js";
import { groupKey, select } from "../state/selection.js";
import { currentBoard, state } from "../state/store.js";
import { h } from "../vendor/preact.js";
import { button, listItems, pageTitle } from "../widgets/controls.js";
import { WhomToTell } from "./calls.js";
import { DatePicker, Notices } from "./summary.js";

/** @typedef {{ticks: Api.Timeline["marks"], isGuide: boolean}} Layout With no ticks, the day has no times. */

export function TimelinePage() {
  const { guides, warnings } = currentBoard();
  const day = getCached("/timeline");
  const title = guides == null ? tr("Vehicles through the day") : tr("Guides through the day");
  const help = tr(
    "Select a tour to give it to another guide. If a guide cannot come, mark them off, and the smallest repair is proposed.",
  );
  const sections = day && [
    trackSection(tr("Guides"), day.guides, { ticks: day.marks, isGuide: true }),
    trackSection(tr("Vehicles"), day.vehicles, { ticks: day.marks, isGuide: false }),
    day.sites.length > 0 &&
      el("section.card", {}, [el("h2", {}, tr("Sites and equipment")), el("ul.lines", {}, listItems(day.sites))]),
  ];
  return [
    el("div.top", {}, [
      el("div.tools", {}, [pageTitle(title), h(DatePicker, { tab: "guides" })]),
      guides != null && el("p.soft", {}, help),
      h(Notices, { warnings }),
    ]),
    el("div.side", {}, h(WhomToTell, {})),
    el("div.tracks", {}, sections),
  ];
}

/** @param {string} title @param {Api.Track[]} tracks @param {Layout} layout */
function trackSection(title, tracks, layout) {
  if (!tracks.length) return null;
  const hours = layout.ticks.map(([left, label]) => el("span", { style: `left:${left}%` }, label));
  const rows = tracks.map((track) => trackRow(track, layout));
  return el("section.card", {}, [
    el("div.track.marks", {}, [el("h2", {}, title), el("div.hours.timed", { "aria-hidden": true }, hours)]),
    el("ul", {}, rows),
  ]);
}

/** @param {Api.Track} track @param {Layout} layout */
function trackRow({ name, about, is_off, bars }, layout) {
  const owner = [el("b", {}, name), " ", is_off && el("span.tag.alarm", {}, tr("off")), el("small.soft", {}, about)];
  return el(is_off ? "li.track.off" : "li.track", { key: name }, [
    el("div.owner", {}, [el("span", {}, owner), layout.isGuide && absenceButton(name, is_off)]),
    el(layout.ticks.length ? "div.hours.timed" : "div.hours", {}, [
      layout.ticks.map(([left]) => el("s", { style: `left:${left}%` })),
      bars.map((bar) => tourBar(bar, layout)),
      !bars.length && !is_off && el("span.soft", {}, tr("No tours")),
    ]),
  ]);
}

/** @param {Api.Track["bars"][number]} bar @param {Layout} layout */
function tourBar({ group, title, times, people: count, tour, held }, { ticks, isGuide }) {
  const key = isGuide ? groupKey(group) : undefined;
  const label = [el("b", {}, title), " ", el("span", {}, [times && el("time", {}, `${times} · `), people(count)])];
  return [
    ticks.length > 0 && el("i", { style: held }),
    button(label, () => select("group", group), {
      key: group,
      class: key && state.highlight?.key === key ? "selected" : undefined,
      style: ticks.length ? tour : "",
      title: tr("{times} {tour}, {people}", { times, tour: title, people: people(count) }),
      "data-key": key,
    }),
  ];
}

/** @param {string} name @param {boolean} isOff */
function absenceButton(name, isOff) {
  const toggle = async () => {
    const board = await changeDay("post", "/absences", { guide: name, off: !isOff });
    if (!board) return;
    if (board.is_stale) updatePlan();
    else if (isOff) showStatus(tr("{name} is back on. The plan is unchanged.", { name }));
    else showStatus(tr("{name} is off. The plan is unchanged.", { name }));
  };
  const fullLabel = isOff ? tr("Back on {name}", { name }) : tr("Mark off {name}", { name });
  return button(isOff ? tr("Back on") : tr("Mark off"), toggle, { class: "small", "aria-label": fullLabel });
}
