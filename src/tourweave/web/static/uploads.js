// Taking files in. One that has bookings is first shown by what it would add, change and remove.

import { call, change, projectPath, state } from "./api.js";
import { confirmed, dialog } from "./dialog.js";
import { button, complain, counted, h, people } from "./dom.js";
import { updatePlan } from "./job.js";

export async function takeFiles(files, table = null) {
  const most = state.shelf.most_upload_bytes;
  if (files.reduce((bytes, file) => bytes + file.size, 0) > most) return complain([`That is more than the limit of ${most / 1e6} MB for one upload.`]);
  const form = new FormData();
  for (const file of files) form.append("files", file);
  const preview = state.project.tables.tourists && (await call("POST", projectPath("/file-preview"), { table }, form));
  const mode = preview ? await chosenMode(files.map((file) => file.name).join(", "), preview) : "replace";
  if (mode && (await change("POST", "/files", form, { table, mode })) && preview && state.project.is_stale) updatePlan();
}

async function chosenMode(name, { add, replace, is_foreign }) {
  const likeliest = is_foreign ? null : replace.removes_most ? "add" : "replace";
  const way = (mode, effect, label, close) =>
    h("section.way", { "aria-label": label },
      h("h3", {}, label),
      h("p", {}, `From ${people(effect.people_before)} to ${effect.people_after}.`),
      [["Adds", effect.added], ["Changes", effect.changed], ["Removes", effect.removed]].map(difference),
      effect.conflicts > 0 && h("p.caution", {}, `It disagrees with ${counted(effect.conflicts, "edit")} that you made. You can choose afterwards.`),
      effect.edits_dropped > 0 && h("p.caution", {}, `It drops ${counted(effect.edits_dropped, "edit")} of yours, on dates that it does not have.`),
      effect.questions.length > 0 && h("div.caution", {}, "You will be asked this, and it may change the numbers:", effect.questions.slice(0, 3).map((question) => h("p", {}, question))),
      effect.problems.length > 0 && h("p.caution", {}, `It leaves ${counted(effect.problems.length, "thing")} to fix, such as: ${effect.problems[0]}`),
      button(label, () => close(mode), { class: mode === likeliest ? "primary" : null }),
    );
  const mode = await dialog(`What should ${name} do?`, (close) => [
    is_foreign && h("p.caution", {}, "This file has few of the columns that your bookings have. Is it the right one?"),
    h("div.ways", {}, way("add", add, "Add to the bookings", close), way("replace", replace, "Replace the bookings", close)),
    h("p.buttons", {}, h("span.soft", {}, !replace.edits_dropped && "Either way, your own edits are kept."), button("Leave it out", () => close())),
  ]);
  const effect = { add, replace }[mode];
  if (!effect?.removes_most) return mode;
  const text = `${counted(effect.removed.rows, "row")} would be taken off, as no longer booked. That leaves ${people(effect.people_after)} of ${effect.people_before}.`;
  return (await confirmed("Remove most of the bookings?", text, "Yes, remove them")) ? mode : null;
}

function difference([verb, { rows, first }]) {
  if (!rows) return h("p.soft", {}, `${verb} nothing`);
  return h("details", { open: rows <= 5 },
    h("summary", {}, `${verb} ${rows}`),
    h("ul.lines", {}, first.map(([name, words]) => h("li", {}, h("b", {}, name), ": ", words)), rows > first.length && h("li.soft", {}, `And ${rows - first.length} more.`)),
  );
}
