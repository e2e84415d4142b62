// The Week tab: every date on one page.

import { latest, state } from "./api.js";
import { h, number } from "./dom.js";
import { link } from "./header.js";
import { searchBox, searchResults } from "./search.js";
import { notices, title } from "./summary.js";

const MOST_ROUTES = 8; // More columns than this do not fit on a laptop.

export function weekPage() {
  const week = latest("/overview");
  return [
    h("div.result", {}, title(week?.headline ?? "All dates"), h("p", {}, week && `${week.verdict}.`)),
    notices(week?.warnings ?? []),
    h("div.tools", {}, searchBox()),
    searchResults(),
    week && table(week.days),
  ];
}

function table(days) {
  const all = [...new Set(days.flatMap((day) => Object.keys(day.routes)))];
  const columns = [
    ["People", (day) => day.people],
    ["Waiting", (day) => day.waiting],
    ["Groups", (day) => day.groups],
    ...(state.board.guides == null ? [] : [["Guides", (day) => day.guides]]),
    ...(all.length > MOST_ROUTES ? [] : all).map((route) => [route, (day) => day.routes[route]]),
  ];
  const cell = (day, [label, value], index) => h(index === 1 && value(day) ? "td.n.alarm" : "td.n", { "data-label": value(day) ? label : null }, value(day) ? number(value(day)) : "–");
  const row = (day) =>
    h("tr", {},
      h("th", { scope: "row" }, h("a", { href: link("board", day.date ?? "none") }, day.name)),
      columns.map((column, index) => cell(day, column, index)),
      h("td.soft", {}, day.verdict),
    );
  const head = h("tr", {}, h("th", {}, "Date"), columns.map(([label]) => h("th.n", {}, label)), h("th", {}, "Plan"));
  return h("section.card", { "aria-label": "Dates" }, h("table.dates", {}, h("thead", {}, head), h("tbody", {}, days.map(row))));
}
