// One table on the Data tab: where it came from, and what each of its columns is read as.

import { uploadFiles } from "../workflows/uploads.js";
import { el } from "../lib/element.js";
import { tr } from "../lib/i18n.js";
import { dotted, rows, tableName } from "../lib/phrases.js";
import { changeSettings, fieldTitle } from "../state/project.js";
import { currentProject } from "../state/store.js";
import { h } from "../vendor/preact.js";
import { Disclosure, dropdown } from "../widgets/controls.js";
import { filePicker } from "../widgets/files.js";
import { GridEditor } from "./grid.js";

/** @typedef {Api.Table["columns"][number]} Column */

const MULTI_COLUMN_FIELDS = [
  "choices",
  "ticked",
  "languages",
  "exclude",
  "apart",
  "with",
  "companions",
  "adults",
  "children",
];

/**
 * Each table's title and help.
 * @returns {Record<Api.TableName, string[]>}
 */
const descriptions = () => ({
  routes: [
    tr("Routes"),
    tr("Each needs a name and the most people in a group. With start times, it needs its hours too."),
  ],
  guides: [
    tr("Guides"),
    tr("Optional. If you list guides, every group needs one. With start times, a guide can lead several in turn."),
  ],
  tourists: [tr("Tourists"), tr("Check what each column was taken for.")],
  resources: [tr("Resources"), tr("What routes share: each serves so many groups or people at once.")],
  stops: [tr("Stops"), tr("When each route's groups are at a site. To cap a site, list it under Resources.")],
});

/** @param {{name: Api.TableName}} props */
export function TableCard({ name }) {
  const table = currentProject().tables[name];
  const [title, help] = descriptions()[name];
  const values = { table: tableName(name) };
  const pickerLabel = table ? tr("Replace {table} file", values) : tr("Add {table} file", values);
  // A typed table has our own headers, which need no mapping, unless it began as the operator's file.
  const hasOwnHeaders = table?.columns.some(({ header }) => !table.fields.includes(header));
  const mapping = table && (hasOwnHeaders || !table.is_typed) && mappingTable(name, table);
  const foldedMapping =
    mapping && h(Disclosure, { id: name, title: tr("How the columns were read"), content: mapping });
  return el("section.card", { "aria-label": values.table }, [
    el("div.title", {}, [
      el("h2", {}, title),
      el("span.soft", {}, table && sourceText(name, table)),
      filePicker(pickerLabel, (files) => uploadFiles(files, name)),
    ]),
    el("p.soft", {}, help),
    name !== "tourists" && (!table || table.grid) ? [h(GridEditor, { name }), foldedMapping] : mapping,
  ]);
}

/** @param {Api.TableName} name @param {Api.Table} table */
function sourceText(name, table) {
  const files = name === "tourists" ? currentProject().late_files.join(tr(", ")) : "";
  const values = { rows: rows(table.rows), source: table.source, files };
  return files ? tr("{rows}, {source}, and {files}", values) : tr("{rows}, {source}", values);
}

/** @param {Api.TableName} name @param {Api.Table} table */
function mappingTable(name, { columns, fields }) {
  const options = [["", tr("(carried along as typed)")], ...fields.map((field) => [field, fieldTitle(field)])];
  const row = (/** @type {Column} */ { header, field, samples }) => {
    const onChange = (/** @type {string} */ chosen) =>
      changeSettings((settings) => remap(settings, name, header, chosen));
    const label = tr("Read {header} of {table} as", { header, table: tableName(name) });
    return el("tr", { key: header }, [
      el("th", { scope: "row" }, header),
      el("td.soft", {}, dotted(...samples)),
      el(
        "td",
        {},
        dropdown(options, field ?? "", onChange, { class: field ? "taken" : undefined, "aria-label": label }),
      ),
    ]);
  };
  const headers = [tr("Your column"), tr("Sample values"), tr("Read as")].map((text) => el("th", {}, text));
  const shown = columns.filter(({ header, samples }) => samples.length || !fields.includes(header));
  return el("table.mapping", {}, [el("thead", {}, el("tr", {}, headers)), el("tbody", {}, shown.map(row))]);
}

/**
 * Has the column read as `field`, or only carried along if that is empty.
 * @param {Api.Settings} settings
 * @param {Api.TableName} name
 * @param {string} header
 * @param {string} field
 */
function remap(settings, name, header, field) {
  const columns = currentProject().tables[name]?.columns ?? [];
  /** @type {(field: string, isChosen: (column: Column) => boolean) => void} */
  const assign = (field, isChosen) => {
    const chosen = columns.filter(isChosen);
    // Choices are ranked as their headers say, and failing that from left to right.
    const isRanked = field === "choices" && chosen.filter(({ rank }) => rank == null).length < 2;
    if (isRanked) chosen.sort((one, other) => (one.rank ?? 1) - (other.rank ?? 1));
    settings.columns[name === "tourists" ? field : `${name}.${field}`] = chosen.map((each) => each.header).join(";");
  };
  const before = columns.find((column) => column.header === header)?.field;
  const keepsOthers = MULTI_COLUMN_FIELDS.includes(field);
  if (before) assign(before, (column) => column.field === before && column.header !== header);
  if (field) assign(field, (column) => column.header === header || (keepsOthers && column.field === field));
}
