// What has been typed into the tables on the Data tab, which may be ahead of what is stored.

import { change } from "./project.js";
import { currentProject, redraw } from "./store.js";

/**
 * `saved` is what the server was last known to hold, or null if a save has failed.
 * @typedef {Api.Grid & {saved: Api.Grid | null, isSaving?: boolean, isDirty?: boolean, showsAll?: boolean}} Draft
 */

/**
 * The fields that each table always shows, and those that wait behind "More columns" while they are empty.
 * @type {Record<Api.GridName, {usual: string[], extra: string[]}>}
 */
export const FIELDS = {
  routes: {
    usual: ["route", "starts", "hours", "max_size", "max_groups"],
    extra: ["min_size", "price", "turnaround", "needs", "languages", "seats", "min_age", "max_age", "date"],
  },
  guides: { usual: ["guide", "languages", "earliest", "latest"], extra: ["routes", "max_tours", "date"] },
  resources: { usual: ["resource", "capacity", "per"], extra: ["date"] },
  stops: { usual: ["route", "site", "after", "minutes"], extra: [] },
};

/** @param {Api.GridName} name */
export const allFields = (name) => [...FIELDS[name].usual, ...FIELDS[name].extra];

/** @type {Map<string, Draft>} */
const drafts = new Map();

/** @param {string[]} row */
const isFilled = (row) => row.some((cell) => cell.trim());
/** @param {Api.Grid} grid */
const cellsOf = ({ rows }) => JSON.stringify(rows.filter(isFilled));

/**
 * The table's draft. It starts again from the stored table if that has changed in another way, as by an undo.
 * @param {Api.GridName} name
 */
export function draftOf(name) {
  const key = `${currentProject().id} ${name}`;
  const stored = storedGrid(name);
  const draft = drafts.get(key) ?? { ...stored, saved: null };
  const isCurrent = draft.isSaving || (draft.saved && cellsOf(draft.saved) === cellsOf(stored));
  if (!isCurrent) Object.assign(draft, stored, { saved: structuredClone(stored) });
  if (!draft.rows.length) addRow(draft);
  drafts.set(key, draft);
  return draft;
}

/**
 * The stored table, with a blank column for each field that it lacks.
 * @param {Api.GridName} name
 */
function storedGrid(name) {
  const table = currentProject().tables[name];
  const taken = new Set(table?.columns.map((column) => column.field));
  const grid = table?.grid ?? { headers: [], rows: [] };
  const missing = allFields(name).filter((field) => !taken.has(field) && !grid.headers.includes(field));
  const headers = [...grid.headers, ...missing];
  return { headers, rows: grid.rows.map((row) => headers.map((_, column) => row[column] ?? "")) };
}

/** @param {Draft} draft */
export const addRow = (draft) => draft.rows.push(draft.headers.map(() => ""));

/**
 * One save runs at a time. If it fails, the draft is dropped, so that the page shows only what is stored.
 * @param {Api.GridName} name
 * @param {Draft} draft
 */
export async function saveDraft(name, draft) {
  draft.isDirty = true;
  if (draft.isSaving) return;
  draft.isSaving = true;
  while (draft.isDirty && draft.saved) {
    draft.isDirty = false;
    const grid = structuredClone({ headers: draft.headers, rows: draft.rows.filter(isFilled) });
    draft.saved = (await change("put", "/tables/{table}", grid, { path: { table: name } })) && grid;
  }
  draft.isSaving = false;
  if (!draft.saved) redraw();
}

/** @param {Api.GridName} name @param {number} row from 0 @param {string | null} header */
export const cellKey = (name, row, header) => `cell ${name} ${row} ${header}`;

/**
 * The key of the cell that a problem is in. Blank rows are shown but not stored, so the numbering differs.
 * @param {Api.GridName} name
 * @param {Draft} draft
 * @param {Api.Problem} problem
 */
export function problemKey(name, draft, { row, column }) {
  const filledRows = draft.rows.flatMap((cells, index) => (isFilled(cells) ? [index] : []));
  const storedIndex = currentProject().tables[name]?.numbers.indexOf(row ?? -1) ?? -1;
  return cellKey(name, filledRows[storedIndex], column);
}
