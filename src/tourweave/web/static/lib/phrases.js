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
