// Typing and editing routes and guides.

import { change, state } from "./api.js";
import { button, byKey, h } from "./dom.js";

const USUAL = {
  routes: { route: "Route", max_groups: "Most groups", max_size: "Most people", min_size: "Fewest people", price: "Price", hours: "Hours", languages: "Languages", seats: "Seats in all", min_age: "Min age", max_age: "Max age", date: "Date" },
  guides: { guide: "Guide", languages: "Languages", routes: "Routes (blank is all)", date: "Date" },
};
const WIDTHS = { route: 11, guide: 11, routes: 20, languages: 7, date: 6.5 };
const drafts = new Map();

export const cellKey = (name, row, header) => `cell ${name} ${row} ${header}`;

// What was typed outlives a redraw, unless the stored table has changed in another way, as by an undo.
function draftOf(name, table) {
  const key = `${state.project.id} ${name}`;
  const stored = contentOf(name, table);
  const draft = drafts.get(key) ?? { saving: 0, saved: null };
  if (!draft.saving && !(draft.saved && sameCells(draft.saved, stored))) Object.assign(draft, stored, { saved: structuredClone(stored) });
  if (!draft.rows.length) draft.rows.push(draft.headers.map(() => ""));
  drafts.set(key, draft);
  return draft;
}

function contentOf(name, table) {
  const taken = new Set(table?.columns.map((column) => column.field));
  const headers = [...(table?.grid.headers ?? [])];
  headers.push(...Object.keys(USUAL[name]).filter((field) => !taken.has(field) && !headers.includes(field)));
  return { headers, rows: (table?.grid.rows ?? []).map((row) => headers.map((_, column) => row[column] ?? "")) };
}

const filled = ({ headers, rows }) => ({ headers, rows: rows.filter((row) => row.some((cell) => cell.trim())) });
const sameCells = (one, other) => JSON.stringify(filled(one).rows) === JSON.stringify(filled(other).rows);

async function save(name, draft) {
  draft.saving += 1;
  const sent = structuredClone(filled(draft));
  if (await change("PUT", `/tables/${name}`, sent)) draft.saved = sent;
  draft.saving -= 1;
}

export function gridEditor(name, table) {
  const draft = draftOf(name, table);
  const { headers, rows } = draft;
  const fieldOf = (header) => table?.columns.find((column) => column.header === header)?.field ?? header;
  const title = (header) => USUAL[name][header] ?? header;
  const faults = state.project.problems.filter((problem) => problem.table === name);
  const faulty = new Set(faults.map(({ row, column }) => cellKey(name, table?.numbers.indexOf(row), column)));

  const cell = (index, header, column) =>
    h("input", {
      value: rows[index][column],
      style: `min-width: ${WIDTHS[fieldOf(header)] ?? (fieldOf(header) in USUAL[name] ? 3.4 : 10)}rem`,
      "aria-label": `${title(header)}, ${name} row ${index + 1}`,
      "aria-invalid": String(faulty.has(cellKey(name, index, header))),
      "data-key": cellKey(name, index, header),
      oninput: ({ target }) => (draft.rows[index][column] = target.value),
      onchange: () => save(name, draft),
    });
  const row = (_, index) => {
    const remove = () => {
      rows.splice(index, 1);
      save(name, draft);
      state.draw();
    };
    const label = `Remove ${name} row ${index + 1}`;
    return h("tr", {},
      h("td", {}, button("×", remove, { class: "link", "aria-label": label, title: label, "data-key": label })),
      headers.map((header, column) => header && h("td", {}, cell(index, header, column))),
    );
  };
  const add = () => {
    rows.push(headers.map(() => ""));
    state.draw();
    byKey(cellKey(name, rows.length - 1, headers.find(Boolean)))?.focus();
  };
  const head = h("thead", {}, h("tr", {}, h("td"), headers.map((header) => header && h("th", {}, title(header)))));
  return h("div", {}, h("div.scroll", {}, h("table.grid", {}, head, h("tbody", {}, rows.map(row)))), button(`Add a ${name.slice(0, -1)}`, add));
}
