// The panel beside the board, for the selected party or group.

import { el } from "../lib/element.js";
import { tr } from "../lib/i18n.js";
import { showStatus } from "../state/feedback.js";
import { changeDay } from "../state/project.js";
import { finishWith, leavePanel } from "../state/selection.js";
import { state } from "../state/store.js";
import { button } from "../widgets/controls.js";
import { optionList } from "../widgets/lists.js";
import { lockButton, partyDetails, partyTitle } from "./party.js";

export function Panel() {
  const { panel } = state;
  if (!panel) return null;
  const title = panel.kind === "party" ? partyTitle(panel) : panel.detail.name;
  return el("aside", { id: "panel", key: `${panel.kind} ${panel.id}`, "aria-label": tr("Selection") }, [
    el("div.title", {}, [
      el("h2", { tabindex: -1, "data-key": "panel title" }, title),
      button(tr("Close"), leavePanel),
    ]),
    panel.kind === "party" ? partyDetails(panel) : groupDetails(panel.id, panel.detail),
  ]);
}

/** @param {string} group @param {Api.GroupDetail} detail */
function groupDetails(group, { about, locked, guides, languages, mergers }) {
  const lockHelp = tr("A locked group stays as it is when the plan is updated or improved.");
  return [
    el("p.soft", {}, about),
    el("p.row", {}, lockButton(group, locked, lockHelp)),
    alternatives(tr("Give it to another guide"), guides, {
      apply: (guide) => changeDay("patch", "/group", { group, guide }),
      done: (guide) => tr("Given to {guide}.", { guide }),
    }),
    alternatives(tr("Change its language"), languages, {
      apply: (language) => changeDay("patch", "/group", { group, language }),
      done: (language) => tr("It is now in {language}.", { language }),
    }),
    alternatives(tr("Merge it into"), mergers, {
      apply: (into) => changeDay("post", "/mergers", { group, into }),
      done: (group) => tr("Merged into {group}.", { group }),
    }),
  ];
}

/**
 * @param {string} title
 * @param {Api.GroupDetail["guides"]} options
 * @param {{apply: (id: string) => Promise<unknown>, done: (title: string) => string}} action
 */
function alternatives(title, options, { apply, done }) {
  const list = optionList(title, options, async (option) => {
    if (await finishWith(() => apply(option.id))) showStatus(done(option.title));
  });
  return options.length > 0 && el("section", { "aria-label": title }, [el("h3", {}, title), list]);
}
