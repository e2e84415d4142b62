// Taking files in. Nothing is replaced before the user has seen what would be added, changed and removed.

import { el } from "../lib/element.js";
import { tr, trn } from "../lib/i18n.js";
import { people, rows, tableName } from "../lib/phrases.js";
import { request } from "../state/api.js";
import { openDialog, showProblems } from "../state/feedback.js";
import { change } from "../state/project.js";
import { currentProject, state } from "../state/store.js";
import { button, listItems } from "../widgets/controls.js";
import { confirmed, dialogButtons } from "../widgets/dialog.js";
import { changeText } from "../widgets/lists.js";
import { updatePlan } from "./jobs.js";

/** @typedef {Api.FilePreview["add"]} Effect */

/** @type {Api.UploadMode[]} */
const MODES = ["add", "replace", "dates", "new"];

/**
 * Without `table`, the server tells which table each file is.
 * @param {File[]} files
 * @param {Api.TableName} [table]
 */
export async function uploadFiles(files, table) {
  const limit = state.projectList?.most_upload_bytes ?? Infinity;
  if (files.reduce((bytes, file) => bytes + file.size, 0) > limit) {
    return showProblems([tr("That is more than the limit of {size} MB for one upload.", { size: limit / 1e6 })]);
  }
  const body = new FormData();
  for (const file of files) body.append("files", file);
  const name = files.map((file) => file.name).join(tr(", "));
  const { id, tables } = currentProject();
  const preview =
    tables.tourists &&
    (await request("post", "/api/projects/{id}/file-preview", { path: { id }, query: { table }, body }));
  const mode = preview ? await chooseMode(name, preview) : "replace";
  if (!mode || !(await confirmOtherTables(name, body, { table, mode }))) return;
  const project = await change("post", "/files", body, { query: { table, mode } });
  if (project?.is_stale && preview) updatePlan();
}

/**
 * Asks before a table other than the bookings is replaced.
 * @param {string} name
 * @param {FormData} body
 * @param {Api.ProjectQuery<"post", "/table-preview">} query
 */
async function confirmOtherTables(name, body, query) {
  const { id, tables } = currentProject();
  if (Object.keys(tables).every((table) => table === "tourists")) return true;
  const replaced = await request("post", "/api/projects/{id}/table-preview", { path: { id }, query, body });
  if (!replaced.length) return true;
  const lines = replaced.map((each) => {
    const values = { table: tableName(each.table), before: rows(each.rows), after: rows(each.rows_after), name };
    return each.is_typed
      ? tr("The {table} that you typed ({before}) would give way to {after} from {name}.", values)
      : tr("The {table} that you have ({before}) would give way to {after} from {name}.", values);
  });
  if (replaced[0].problems.length) lines.push(problemsLeft(replaced[0].problems));
  const names = replaced
    .map(({ table }) => tableName(table))
    .reduce((first, last) => tr("{first} and {last}", { first, last }));
  return confirmed(tr("Replace the {tables}?", { tables: names }), lines, tr("Yes, replace them"));
}

/** @param {string[]} problems */
function problemsLeft(problems) {
  return trn(
    "It leaves {n:,} thing to fix, such as: {first}",
    "It leaves {n:,} things to fix, such as: {first}",
    problems.length,
    { first: problems[0] },
  );
}

/**
 * Asks what a file of bookings is to do. Gives undefined if it is to be left out.
 * @param {string} name
 * @param {Api.FilePreview} preview
 */
async function chooseMode(name, preview) {
  const labels = {
    add: tr("Add to the bookings"),
    replace: tr("Replace the bookings"),
    dates: tr("Replace only {dates}", { dates: preview.dates_named }),
    new: tr("Add every row as a new booking"),
  };
  const replacing = preview.dates ? "dates" : "replace";
  const likeliest = !preview.is_foreign && (preview[replacing]?.removes_most ? "add" : replacing);
  const keepsEdits = !MODES.some((mode) => preview[mode]?.edits_dropped);
  /** @type {Api.UploadMode | undefined} */
  const chosen = await openDialog(tr("What should {name} do?", { name }), (close) => {
    const cards = MODES.map((mode) => {
      const choose = button(labels[mode], () => close(mode), { class: mode === likeliest ? "primary" : undefined });
      return preview[mode] && modeCard(labels[mode], preview[mode], choose);
    });
    return [
      preview.is_foreign &&
        el("p.caution", {}, tr("This file has few of the columns that your bookings have. Is it the right one?")),
      el("div.ways", {}, cards),
      dialogButtons([
        el("span.soft", {}, keepsEdits && tr("Whichever you choose, your own edits are kept.")),
        button(tr("Leave it out"), close),
      ]),
    ];
  });
  const effect = chosen && preview[chosen];
  return !effect?.removes_most || (await confirmRemoval(effect)) ? chosen : undefined;
}

/** @param {Effect} effect */
function confirmRemoval({ removed, people_before: before, people_after }) {
  const values = { rows: rows(removed.rows), after: people(people_after), before };
  const text = tr("{rows} would be taken off, as no longer booked. That leaves {after} of {before}.", values);
  return confirmed(tr("Remove most of the bookings?"), [text], tr("Yes, remove them"));
}

/** @param {string} label @param {Effect} effect @param {Children} chooseButton */
function modeCard(label, effect, chooseButton) {
  const { added, changed, removed } = effect;
  return el("section.way", { "aria-label": label }, [
    el("h3", {}, label),
    el("p", {}, tr("From {before} to {after}.", { before: people(effect.people_before), after: effect.people_after })),
    difference(added, tr("Adds {n}", { n: added.rows }), tr("Adds nothing")),
    difference(changed, tr("Changes {n}", { n: changed.rows }), tr("Changes nothing")),
    difference(removed, tr("Removes {n}", { n: removed.rows }), tr("Removes nothing")),
    cautions(effect),
    chooseButton,
  ]);
}

/** @param {Effect} effect */
function cautions({ conflicts, edits_dropped: dropped, questions, problems }) {
  const disagrees = trn(
    "It disagrees with {n:,} edit that you made. You can choose afterwards.",
    "It disagrees with {n:,} edits that you made. You can choose afterwards.",
    conflicts,
  );
  const drops = trn(
    "It drops {n:,} edit of yours, on dates that it does not have.",
    "It drops {n:,} edits of yours, on dates that it does not have.",
    dropped,
  );
  const asked = questions.slice(0, 3).map((question) => el("p", {}, question));
  return [
    conflicts > 0 && el("p.caution", {}, disagrees),
    dropped > 0 && el("p.caution", {}, drops),
    asked.length > 0 && el("div.caution", {}, [tr("You will be asked this, and it may change the numbers:"), asked]),
    problems.length > 0 && el("p.caution", {}, problemsLeft(problems)),
  ];
}

/** @param {Effect["added"]} difference @param {string} title @param {string} ifNone */
function difference({ rows, first }, title, ifNone) {
  if (!rows) return el("p.soft", {}, ifNone);
  return el("details", { open: rows <= 5 }, [
    el("summary", {}, title),
    el("ul.lines", {}, [
      listItems(first.map(([name, change]) => changeText(name, change))),
      rows > first.length && el("li.soft", {}, tr("And {n} more.", { n: rows - first.length })),
    ]),
  ]);
}
