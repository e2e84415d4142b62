// Taking files in. Nothing is replaced before the user has seen what would be added, changed and removed.

import { call, change, projectPath, state } from "./api.js";
import { confirmed, dialog } from "./dialog.js";
import { button, complain, counted, h, people } from "./dom.js";
import { updatePlan } from "./job.js";

export async function takeFiles(files, table = null) {
  const most = state.shelf.most_upload_bytes;
  if (files.reduce((bytes, file) => bytes + file.size, 0) > most) return complain([`That is more than the limit of ${most / 1e6} MB for one upload.`]);
  const form = new FormData();
  for (const file of files) form.append("files", file);
  const name = files.map((file) => file.name).join(", ");
  const preview = state.project.tables.tourists && (await call("POST", projectPath("/file-preview"), { table }, form));
  const mode = preview ? await chosenMode(name, preview) : "replace";
  if (!mode || !(await mayReplace(name, form, { table, mode }))) return;
  if ((await change("POST", "/files", form, { table, mode })) && preview && state.project.is_stale) updatePlan();
}

// For the tables other than the bookings.
async function mayReplace(name, form, query) {
  const hasOthers = Object.keys(state.project.tables).some((each) => each !== "tourists");
  const replaced = hasOthers ? await call("POST", projectPath("/table-preview"), query, form) : [];
  if (!replaced.length) return true;
  const lines = replaced.map(({ table, is_typed, rows, rows_after }) => `The ${table} that you ${is_typed ? "typed" : "have"} (${counted(rows, "row")}) would give way to ${counted(rows_after, "row")} from ${name}.`);
  return confirmed(`Replace the ${replaced.map(({ table }) => table).join(" and ")}?`, [...lines, toFix(replaced[0].problems)].filter(Boolean), "Yes, replace them");
}

const toFix = (problems) => problems.length > 0 && `It leaves ${counted(problems.length, "thing")} to fix, such as: ${problems[0]}`;

async function chosenMode(name, preview) {
  const labels = { add: "Add to the bookings", replace: "Replace the bookings", dates: `Replace only ${preview.dates_named}`, new: "Add every row as a new booking" };
  const ways = Object.keys(labels).filter((mode) => preview[mode]);
  const whole = preview.dates ? "dates" : "replace";
  const likeliest = preview.is_foreign ? null : preview[whole].removes_most ? "add" : whole;
  const way = (mode, effect, label, close) =>
    h("section.way", { "aria-label": label },
      h("h3", {}, label),
      h("p", {}, `From ${people(effect.people_before)} to ${effect.people_after}.`),
      [["Adds", effect.added], ["Changes", effect.changed], ["Removes", effect.removed]].map(difference),
      effect.conflicts > 0 && h("p.caution", {}, `It disagrees with ${counted(effect.conflicts, "edit")} that you made. You can choose afterwards.`),
      effect.edits_dropped > 0 && h("p.caution", {}, `It drops ${counted(effect.edits_dropped, "edit")} of yours, on dates that it does not have.`),
      effect.questions.length > 0 && h("div.caution", {}, "You will be asked this, and it may change the numbers:", effect.questions.slice(0, 3).map((question) => h("p", {}, question))),
      effect.problems.length > 0 && h("p.caution", {}, toFix(effect.problems)),
      button(label, () => close(mode), { class: mode === likeliest ? "primary" : null }),
    );
  const mode = await dialog(`What should ${name} do?`, (close) => [
    preview.is_foreign && h("p.caution", {}, "This file has few of the columns that your bookings have. Is it the right one?"),
    h("div.ways", {}, ways.map((each) => way(each, preview[each], labels[each], close))),
    h("p.buttons", {}, h("span.soft", {}, !ways.some((each) => preview[each].edits_dropped) && "Whichever you choose, your own edits are kept."), button("Leave it out", () => close())),
  ]);
  const effect = preview[mode];
  if (!effect?.removes_most) return mode;
  const text = `${counted(effect.removed.rows, "row")} would be taken off, as no longer booked. That leaves ${people(effect.people_after)} of ${effect.people_before}.`;
  return (await confirmed("Remove most of the bookings?", text, "Yes, remove them")) ? mode : null;
}

function difference([verb, { rows, first }]) {
  if (!rows) return h("p.soft", {}, `${verb} nothing`);
  return h("details", { open: rows <= 5 },
    h("summary", {}, `${verb} ${rows}`),
    h("ul.lines", {}, first.map(([name, words]) => h("li", {}, h("b", {}, h("bdi", {}, name)), ": ", words)), rows > first.length && h("li.soft", {}, `And ${rows - first.length} more.`)),
  );
}
