// The Week tab: every date on one page.

import { el } from "../lib/element.js";
import { formatNumber, tr } from "../lib/i18n.js";
import { getCached } from "../state/project.js";
import { NO_DATE, linkTo } from "../state/routing.js";
import { currentBoard } from "../state/store.js";
import { h } from "../vendor/preact.js";
import { pageTitle } from "../widgets/controls.js";
import { SearchBox, SearchResults } from "./search.js";
import { Notices } from "./summary.js";

/** @typedef {{label: string, count: (day: Api.Day) => number | undefined, isAlarm?: boolean}} Column */

const MOST_ROUTES = 8; // More columns than this do not fit on a laptop.

export function WeekPage() {
  const week = getCached("/overview");
  return [
    el("div.result", {}, [
      pageTitle(week?.headline ?? tr("All dates")),
      el("p", {}, week && tr("{sentence}.", { sentence: week.verdict })),
    ]),
    h(Notices, { warnings: week?.warnings ?? [] }),
    el("div.tools", {}, h(SearchBox, {})),
    h(SearchResults, {}),
    week && el("section.card", { "aria-label": tr("Dates") }, datesTable(week.days)),
  ];
}

/** @param {Api.Day[]} days */
function datesTable(days) {
  /** @type {Column[]} */
  const columns = [
    { label: tr("People"), count: (day) => day.people },
    { label: tr("Waiting"), count: (day) => day.waiting, isAlarm: true },
    { label: tr("Groups"), count: (day) => day.groups },
  ];
  if (currentBoard().guides != null) columns.push({ label: tr("Guides"), count: (day) => day.guides });
  const routes = new Set(days.flatMap((day) => Object.keys(day.routes)));
  if (routes.size <= MOST_ROUTES) {
    for (const route of routes) columns.push({ label: route, count: (day) => day.routes[route] });
  }
  const headers = [
    el("th", {}, tr("Date")),
    columns.map(({ label }) => el("th.n", {}, label)),
    el("th", {}, tr("Plan")),
  ];
  const rows = days.map((day) => dayRow(day, columns));
  return el("table.dates", {}, [el("thead", {}, el("tr", {}, headers)), el("tbody", {}, rows)]);
}

/** @param {Api.Day} day @param {Column[]} columns */
function dayRow(day, columns) {
  const cells = columns.map(({ label, count, isAlarm }) => {
    const value = count(day);
    return value
      ? el(isAlarm ? "td.n.alarm" : "td.n", { "data-label": label }, formatNumber(value))
      : el("td.n", {}, "–");
  });
  return el("tr", { key: day.date }, [
    el("th", { scope: "row" }, el("a", { href: linkTo("board", day.date ?? NO_DATE) }, day.name)),
    cells,
    el("td.soft", {}, day.verdict),
  ]);
}
