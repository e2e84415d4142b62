// Typing and editing every table but the tourists.

import { change, fieldTitle, state } from "./api.js";
import { button, byKey, h } from "./dom.js";

// The fields that every table shows, and those that wait behind "More columns" while they are empty.
const USUAL = {
  routes: [["route", "starts", "hours", "max_size", "max_groups"], ["min_size", "price", "turnaround", "needs", "languages", "seats", "min_age", "max_age", "date"]],
  guides: [["guide", "languages", "earliest", "latest"], ["routes", "max_tours", "date"]],
  resources: [["resource", "capacity", "per"], ["date"]],
  stops: [["route", "site", "after", "minutes"], []],
};
const widened = new Set();
const WIDTHS = { route: 11, guide: 11, routes: 20, languages: 11, starts: 8, needs: 6, resource: 11, site: 11, earliest: 4.2, latest: 4.2, per: 5, date: 6.5 };
const drafts = new Map();

export const cellKey = (name, row, header) => `cell ${name} ${row} ${header}`;

// What was typed outlives a redraw, unless the stored table has changed in another way, as by an undo.
function draftOf(name, table) {
  const key = `${state.project.id} ${name}`;
  const stored = contentOf(name, table);
  const draft = drafts.get(key) ?? { saving: false, saved: null };
  if (!draft.saving && !(draft.saved && sameCells(draft.saved, stored))) Object.assign(draft, stored, { saved: structuredClone(stored) });
  if (!draft.rows.length) draft.rows.push(draft.headers.map(() => ""));
  drafts.set(key, draft);
  return draft;
}

function contentOf(name, table) {
  const taken = new Set(table?.columns.map((column) => column.field));
  const headers = [...(table?.grid.headers ?? [])];
  headers.push(...USUAL[name].flat().filter((field) => !taken.has(field) && !headers.includes(field)));
  return { headers, rows: (table?.grid.rows ?? []).map((row) => headers.map((_, column) => row[column] ?? "")) };
}

const isFilled = (row) => row.some((cell) => cell.trim());
const filled = ({ headers, rows }) => ({ headers, rows: rows.filter(isFilled) });
const sameCells = (one, other) => JSON.stringify(filled(one).rows) === JSON.stringify(filled(other).rows);

// One save at a time. If it fails, the draft is dropped, so that the page shows only what is stored.
async function save(name, draft) {
  draft.isDue = true;
  if (draft.saving) return;
  draft.saving = true;
  while (draft.isDue && draft.saved) {
    draft.isDue = false;
    const sent = structuredClone(filled(draft));
    draft.saved = (await change("PUT", `/tables/${name}`, sent)) && sent;
  }
  draft.saving = false;
  if (!draft.saved) state.draw();
}

// The cell that a problem is in. Blank rows are shown, but not stored.
export function keyOfProblem({ table, row, column }) {
  const shown = drafts.get(`${state.project.id} ${table}`)?.rows ?? [];
  const stored = shown.flatMap((cells, index) => (isFilled(cells) ? [index] : []));
  return cellKey(table, stored[state.project.tables[table]?.numbers.indexOf(row)], column);
}

export function gridEditor(name, table) {
  const draft = draftOf(name, table);
  const { headers, rows } = draft;
  const fieldOf = (header) => table?.columns.find((column) => column.header === header)?.field ?? header;
  const isOurs = (header) => USUAL[name].flat().includes(header);
  const title = (header) => (isOurs(header) ? fieldTitle(header) : header);
  const isShown = (header, column) => header && (widened.has(name) || !USUAL[name][1].includes(header) || rows.some((cells) => cells[column]));
  const faults = state.project.problems.filter((problem) => problem.table === name);
  const faulty = new Set(faults.map(keyOfProblem));

  const addLabel = `Add a ${name.slice(0, -1)}`;
  const cell = (index, header, column) =>
    h("input", {
      value: rows[index][column],
      style: `min-width: ${WIDTHS[fieldOf(header)] ?? (isOurs(fieldOf(header)) ? 3.4 : 10)}rem`,
      "aria-label": `${title(header)}, ${name} row ${index + 1}`,
      "aria-invalid": String(faulty.has(cellKey(name, index, header))),
      "data-key": cellKey(name, index, header),
      oninput: ({ target }) => (draft.rows[index][column] = target.value),
      onchange: ({ target }) => {
        draft.rows[index][column] = target.value;
        save(name, draft);
      },
    });
  const row = (_, index) => {
    const remove = () => {
      rows.splice(index, 1);
      save(name, draft);
      state.draw();
      byKey(addLabel)?.focus();
    };
    const label = `Remove ${name} row ${index + 1}`;
    return h("tr", {},
      h("td", {}, button("×", remove, { class: "link remove", "aria-label": label, title: label, "data-key": label })),
      headers.map((header, column) => isShown(header, column) && h("td", { "data-label": title(header) }, cell(index, header, column))),
    );
  };
  const add = () => {
    rows.push(headers.map(() => ""));
    state.draw();
    byKey(cellKey(name, rows.length - 1, headers.find(Boolean)))?.focus();
  };
  const widen = () => {
    widened[widened.has(name) ? "delete" : "add"](name);
    state.draw();
  };
  const more = USUAL[name][1].length > 0 && button(widened.has(name) ? "Fewer columns" : "More columns", widen, { class: "link", "data-key": `widen ${name}` });
  const head = h("thead", {}, h("tr", {}, h("td"), headers.map((header, column) => isShown(header, column) && h("th", {}, title(header)))));
  return h("div", {}, h("div.scroll", { "data-scroll": name }, h("table.grid", {}, head, h("tbody", {}, rows.map(row)))), h("p.row", {}, button(addLabel, add), more));
}
