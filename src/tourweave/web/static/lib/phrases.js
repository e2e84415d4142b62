// Phrases that several parts of the page share.

import { formatNumber, tr, trn } from "./i18n.js";

/** A smaller change in points would be shown as 0.0. */
export const NEGLIGIBLE = 0.05;

/** @param {number} n */
export const people = (n) => trn("{n:,} person", "{n:,} people", n);

/** @param {number} n */
export const rows = (n) => trn("{n:,} row", "{n:,} rows", n);

/** @param {{route: string | null, start: string | null}} departure */
export const departureName = ({ route, start }) =>
  route && start ? tr("{route} at {start}", { route, start }) : (route ?? "");

/** @param {number} gain in points */
export function gainText(gain) {
  if (Math.abs(gain) < NEGLIGIBLE) return tr("Just as good");
  return tr("{gain} points", { gain: `${gain < 0 ? "−" : "+"}${formatNumber(Math.abs(gain), 1)}` });
}

/**
 * A table as it is named within a sentence.
 * @param {Api.TableName} table
 */
export function tableName(table) {
  return {
    tourists: tr("tourists"),
    routes: tr("routes"),
    guides: tr("guides"),
    resources: tr("resources"),
    stops: tr("stops"),
  }[table];
}

/**
 * The parts that are not empty, with dots between them.
 * @param {(string | false | null)[]} parts
 */
export const dotted = (...parts) => parts.filter(Boolean).join(" · ");

/**
 * The titles of the fields for which the server sends none.
 * @type {Record<string, () => string>}
 */
export const FIELD_TITLES = {
  adults: () => tr("Adults"),
  age: () => tr("Age"),
  attending: () => tr("Attending"),
  available: () => tr("Available"),
  budget: () => tr("Budget"),
  cancelled: () => tr("Cancelled"),
  capacity: () => tr("Capacity"),
  children: () => tr("Children"),
  choices: () => tr("Choices"),
  date: () => tr("Date"),
  group: () => tr("Group"),
  guide: () => tr("Guide"),
  hours: () => tr("Hours"),
  infants: () => tr("Infants"),
  language: () => tr("Language"),
  languages: () => tr("Languages"),
  name: () => tr("Name"),
  needs: () => tr("Needs"),
  original: () => tr("Original"),
  price: () => tr("Price"),
  route: () => tr("Route"),
  satisfaction: () => tr("Satisfaction"),
  seniors: () => tr("Seniors"),
  site: () => tr("Site"),
  status: () => tr("Status"),
  tourists: () => tr("Tourists"),
  weekdays: () => tr("Weekdays"),
  youths: () => tr("Youths"),
};
