// Typing and editing routes and guides.

import { change, state } from "./api.js";
import { button, h } from "./dom.js";

const USUAL = {
  routes: { route: "Route", max_groups: "Most groups", max_size: "Most people", min_size: "Fewest people", price: "Price", hours: "Hours", languages: "Languages", seats: "Seats in all", min_age: "Min age", max_age: "Max age", date: "Date" },
  guides: { guide: "Guide", languages: "Languages", routes: "Routes (blank is all)", date: "Date" },
};
const WIDTHS = { route: 11, guide: 11, routes: 20, languages: 7, date: 6.5 };
const editors = new Map();

export const cellKey = (name, row, header) => `cell ${name} ${row} ${header}`;

// The editor is kept while its own edits are being saved, so that typing is never lost to a redraw.
export function gridEditor(name, table) {
  const key = `${state.project.id} ${name}`;
  const stored = contentOf(name, table);
  let editor = editors.get(key);
  const isCurrent = editor && (editor.saving || sameCells(editor.saved, stored));
  if (!isCurrent) editors.set(key, (editor = newEditor(name, table, stored)));
  markProblems(name, table, editor.element);
  return editor.element;
}

function contentOf(name, table) {
  const taken = new Set(table?.columns.map((column) => column.field));
  const headers = [...(table?.grid.headers ?? [])];
  headers.push(...Object.keys(USUAL[name]).filter((field) => !taken.has(field) && !headers.includes(field)));
  return { headers, rows: (table?.grid.rows ?? []).map((row) => headers.map((_, column) => row[column] ?? "")) };
}

const filled = ({ headers, rows }) => ({ headers, rows: rows.filter((row) => row.some((cell) => cell.trim())) });
const sameCells = (one, other) => JSON.stringify(filled(one).rows) === JSON.stringify(filled(other).rows);

function newEditor(name, table, content) {
  const { headers, rows } = content;
  const body = h("tbody");
  const editor = { saving: 0, saved: structuredClone(content) };
  const fieldOf = (header) => table?.columns.find((column) => column.header === header)?.field ?? header;
  const title = (header) => USUAL[name][header] ?? header;

  async function save() {
    editor.saving += 1;
    const sent = structuredClone(filled(content));
    if (await change("PUT", `/tables/${name}`, sent)) editor.saved = sent;
    editor.saving -= 1;
    if (!editor.saving && !sameCells(editor.saved, contentOf(name, state.project.tables[name]))) state.draw();
  }

  function addRow(index) {
    const cell = (header, column) => {
      const input = h("input", {
        value: rows[index][column].trim(),
        "aria-label": `${title(header)}, ${name} row ${index + 1}`,
        "data-key": cellKey(name, index, header),
        oninput: () => (rows[index][column] = input.value),
        onchange: save,
      });
      input.style.minWidth = `${WIDTHS[fieldOf(header)] ?? (fieldOf(header) in USUAL[name] ? 3.4 : 10)}rem`;
      return header && h("td", {}, input);
    };
    const remove = () => {
      rows.splice(index, 1);
      drawRows();
      save();
    };
    const label = `Remove ${name} row ${index + 1}`;
    body.append(h("tr", {}, h("td", {}, button("×", remove, { class: "link", "aria-label": label, title: label })), headers.map(cell)));
  }

  function addBlank() {
    addRow(rows.push(headers.map(() => "")) - 1);
    return body.lastChild.querySelector("input");
  }

  function drawRows() {
    body.replaceChildren();
    rows.forEach((_, index) => addRow(index));
    if (!rows.length) addBlank();
  }

  drawRows();
  const head = h("thead", {}, h("tr", {}, h("td"), headers.map((header) => header && h("th", {}, title(header)))));
  editor.element = h("div", {}, h("div.scroll", {}, h("table.grid", {}, head, body)), button(`Add a ${name.slice(0, -1)}`, () => addBlank().focus()));
  return editor;
}

function markProblems(name, table, element) {
  const faults = state.project.problems.filter((problem) => problem.table === name);
  const keys = new Set(faults.map(({ row, column }) => cellKey(name, table?.numbers.indexOf(row), column)));
  for (const input of element.querySelectorAll("input")) input.setAttribute("aria-invalid", keys.has(input.dataset.key));
}
