// The Guides tab: each guide's and each vehicle's day.

import { edit, latest, state } from "./api.js";
import { h, people, tell, unseen } from "./dom.js";
import { datePicker } from "./header.js";
import { updatePlan } from "./job.js";
import { openGroup } from "./panel.js";
import { notices, title } from "./summary.js";
import { whomToTell } from "./telling.js";

async function mark({ name, is_off }) {
  const board = await edit("/absences", { guide: name, off: !is_off });
  if (board?.is_stale) updatePlan();
  else if (board) tell(`${name} is ${is_off ? "back on" : "off"}. The plan is unchanged.`);
}

export function timelinePage() {
  const day = latest("/timeline");
  const isTimed = day?.marks.length > 0;
  const bar = ({ group, title: tour, times, people: size, tour: style, held }, isGuide) => [
    isTimed && h("i", { style: held }),
    h("button", { type: "button", style: isTimed && style, title: `${times} ${tour}, ${people(size)}`, "data-key": isGuide && `group ${group}`, onclick: () => openGroup(group) },
      h("b", {}, tour), " ", h("span", {}, times && h("time", {}, `${times} · `), people(size))),
  ];
  const track = (each, isGuide) =>
    h("li.track", { class: each.is_off ? "track off" : null },
      h("div.owner", {},
        h("span", {}, h("b", {}, each.name), " ", each.is_off && h("span.tag.alarm", {}, "off"), h("small.soft", {}, each.about)),
        isGuide && h("button.small", { type: "button", "data-key": `off ${each.name}`, onclick: () => mark(each) }, each.is_off ? "Back on" : "Mark off", unseen(` ${each.name}`))),
      h(isTimed ? "div.hours.timed" : "div.hours", {},
        day.marks.map(([left]) => h("s", { style: `left:${left}%` })),
        each.bars.map((one) => bar(one, isGuide)),
        !each.bars.length && !each.is_off && h("span.soft", {}, "No tours")),
    );
  const tracks = (heading, all, isGuide) =>
    all.length > 0 && h("section.card", {},
      h("div.track.marks", {}, h("h2", {}, heading), h("div.hours.timed", { "aria-hidden": "true" }, day.marks.map(([left, label]) => h("span", { style: `left:${left}%` }, label)))),
      h("ul", {}, all.map((each) => track(each, isGuide))));
  return [
    h("div.top", {},
      h("div.tools", {}, title(state.board.guides == null ? "Vehicles through the day" : "Guides through the day"), datePicker("guides")),
      state.board.guides != null && h("p.soft", {}, "Select a tour to give it to another guide. If a guide cannot come, mark them off, and the smallest repair is proposed."),
      notices()),
    h("div.side", { "data-scroll": "side" }, whomToTell()),
    h("div.tracks", {}, day && [
      tracks("Guides", day.guides, true),
      tracks("Vehicles", day.vehicles, false),
      day.sites.length > 0 && h("section.card", {}, h("h2", {}, "Sites and equipment"), h("ul.lines", {}, day.sites.map((text) => h("li", {}, text)))),
    ]),
  ];
}
