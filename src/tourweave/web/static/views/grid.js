// Typing and editing every table but the tourists.

import { byKey, el } from "../lib/element.js";
import { tr, trn } from "../lib/i18n.js";
import { tableName } from "../lib/phrases.js";
import { FIELDS, addRow, allFields, cellKey, draftOf, problemKey, saveDraft } from "../state/drafts.js";
import { fieldTitle } from "../state/project.js";
import { currentProject, redraw } from "../state/store.js";
import { h } from "../vendor/preact.js";
import { Input, button, listItems } from "../widgets/controls.js";

/**
 * @typedef {import("../state/drafts.js").Draft} Draft
 * @typedef {{name: Api.GridName, draft: Draft, columns: ReturnType<typeof shownColumns>, invalid: Set<string>}} Editor
 */

/**
 * In rem. Our other fields hold short numbers, and the operator's own columns may hold anything.
 * @type {Record<string, number>}
 */
const WIDTHS = {
  route: 11,
  guide: 11,
  routes: 20,
  languages: 11,
  starts: 8,
  needs: 6,
  resource: 11,
  site: 11,
  earliest: 4.2,
  latest: 4.2,
  per: 5,
  date: 6.5,
};
const NUMBER_WIDTH = 3.4;
const OTHER_WIDTH = 10;

/**
 * A problem in a cell that can be edited is listed under its table, so that mending it moves no field.
 * @param {Api.Problem} problem
 */
export function isInGrid({ table, column }) {
  return Boolean(column && currentProject().tables[/** @type {Api.TableName} */ (table)]?.grid);
}

/** @param {{name: Api.GridName}} props */
export function GridEditor({ name }) {
  const draft = draftOf(name);
  const problems = currentProject().problems.filter((problem) => problem.table === name && isInGrid(problem));
  const invalid = new Set(problems.map((problem) => problemKey(name, draft, problem)));
  const editor = { name, draft, columns: shownColumns(name, draft), invalid };
  const headers = [el("td"), editor.columns.map(({ title }) => el("th", {}, title))];
  const rows = draft.rows.map((_, row) => gridRow(editor, row));
  return [
    el("div.scroll", {}, el("table.grid", {}, [el("thead", {}, el("tr", {}, headers)), el("tbody", {}, rows)])),
    gridButtons(editor),
    problems.length > 0 && problemList(editor, problems),
  ];
}

/** @param {Api.GridName} name @param {Draft} draft */
function shownColumns(name, { headers, rows, showsAll }) {
  const columns = currentProject().tables[name]?.columns;
  const ours = allFields(name);
  return headers.flatMap((header, index) => {
    const isHidden = !showsAll && FIELDS[name].extra.includes(header) && !rows.some((cells) => cells[index]);
    if (!header || isHidden) return [];
    const field = columns?.find((column) => column.header === header)?.field ?? header;
    const width = WIDTHS[field] ?? (ours.includes(field) ? NUMBER_WIDTH : OTHER_WIDTH);
    return [{ header, index, width, title: ours.includes(header) ? fieldTitle(header) : header }];
  });
}

/** @param {Editor} editor @param {number} row from 0 */
function gridRow({ name, draft, columns, invalid }, row) {
  const place = { table: tableName(name), row: row + 1 };
  const cells = columns.map(({ header, index, width, title }) => {
    const key = cellKey(name, row, header);
    const label = tr("{column}, {table} row {row}", { column: title, ...place });
    const input = h(Input, {
      value: draft.rows[row][index],
      onType: (text) => (draft.rows[row][index] = text),
      onCommit: ({ value }) => {
        draft.rows[row][index] = value;
        saveDraft(name, draft);
      },
      attributes: {
        style: `min-width: ${width}rem`,
        "aria-label": label,
        "aria-invalid": invalid.has(key),
        "data-key": key,
      },
    });
    return el("td", { key: header, "data-label": title }, input);
  });
  const remove = () => {
    draft.rows.splice(row, 1);
    saveDraft(name, draft);
    redraw();
    byKey(`add ${name}`)?.focus();
  };
  const label = tr("Remove {table} row {row}", place);
  return el("tr", {}, [el("td", {}, button("×", remove, { class: "link", "aria-label": label, title: label })), cells]);
}

/** @param {Editor} editor */
function gridButtons({ name, draft, columns }) {
  const labels = {
    routes: tr("Add a route"),
    guides: tr("Add a guide"),
    resources: tr("Add a resource"),
    stops: tr("Add a stop"),
  };
  const add = () => {
    addRow(draft);
    redraw();
    byKey(cellKey(name, draft.rows.length - 1, columns[0].header))?.focus();
  };
  const toggle = () => {
    draft.showsAll = !draft.showsAll;
    redraw();
  };
  return el("p.row", {}, [
    button(labels[name], add, { "data-key": `add ${name}` }),
    FIELDS[name].extra.length > 0 &&
      button(draft.showsAll ? tr("Fewer columns") : tr("More columns"), toggle, { class: "link" }),
  ]);
}

/**
 * Routes that lack only their size share one line.
 * @param {Editor} editor
 * @param {Api.Problem[]} problems
 */
function problemList({ name, draft }, problems) {
  /** @type {(problem: Api.Problem, text?: string) => Children} */
  const line = (problem, text = problem.text) => {
    const focusCell = () => byKey(problemKey(name, draft, problem))?.focus();
    return [text, " ", button(tr("Go to it"), focusCell, { class: "link" })];
  };
  const blanks = problems.filter(({ setting }) => setting === "max_size");
  const lines = problems.filter((problem) => !blanks.includes(problem)).map((problem) => line(problem));
  const typeSizes = trn(
    "Type the most people in a group, for {n:,} more route.",
    "Type the most people in a group, for {n:,} more routes.",
    blanks.length,
  );
  if (blanks.length) lines.unshift(line(blanks[0], typeSizes));
  return el("div.problems", {}, el("ul", {}, listItems(lines)));
}
