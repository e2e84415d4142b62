// The panel for a group: its guide, its language, and the groups that it could join.

import { edit } from "./api.js";
import { button, h, tell } from "./dom.js";
import { optionList } from "./options.js";
import { finishWith, panelTitle } from "./panel.js";

export function groupPanel(group, { name, about, locked, guides, languages, mergers }) {
  const part = (title, options, act, done) => {
    const take = async (option) => (await finishWith(() => act(option.id))) && tell(`${done} ${option.title}.`);
    return options.length > 0 && h("section", { "aria-label": title }, h("h3", {}, title), optionList(title, options, take));
  };
  return [
    panelTitle(name),
    h("p.soft", {}, about),
    h("p.row", {}, button(locked ? "Unlock" : "Lock", () => edit("/locks", { id: group, locked: !locked }), { "data-key": "lock group", title: "A locked group stays as it is when the plan is updated or improved." })),
    part("Give it to another guide", guides, (guide) => edit("/group", { group, guide }, "PATCH"), "Given to"),
    part("Change its language", languages, (language) => edit("/group", { group, language }, "PATCH"), "It is now in"),
    part("Merge it into", mergers, (into) => edit("/mergers", { group, into }), "Merged into"),
  ];
}
