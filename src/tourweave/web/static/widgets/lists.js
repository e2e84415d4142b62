// Lists that both the page and its dialogs show.

import { el } from "../lib/element.js";
import { tr, trn, withElements } from "../lib/i18n.js";
import { NEGLIGIBLE, gainText } from "../lib/phrases.js";
import { dateName } from "../state/project.js";
import { h } from "../vendor/preact.js";
import { Disclosure, boldName, button } from "./controls.js";

const MOST_SHOWN = 6;

/**
 * What has changed for someone.
 * @param {string} name
 * @param {string} change
 * @param {string | null} [date]
 */
export function changeText(name, change, date) {
  const who = [boldName(name), date && el("span.soft", {}, ` ${dateName(date)}`)];
  return withElements(tr("{who}: {change}"), { who, change });
}

/**
 * `badge` is shown in place of the gain, and `fault` is the rule that the option would break.
 * @typedef {{title: string, about: string, gain?: number | null, badge?: string, fault?: string | null}} Option
 */

/**
 * Things that could be done, the best first. Those that would break a rule are folded away.
 * @template {Option} T
 * @param {string} id
 * @param {T[]} options
 * @param {(option: T) => unknown} onChoose
 */
export function optionList(id, options, onChoose) {
  const barred = options.filter((option) => option.fault);
  const allowed = options.filter((option) => !option.fault);
  // Gains that look the same on the page keep the server's order.
  allowed.sort((one, other) => Math.round(10 * ((other.gain ?? 0) - (one.gain ?? 0))));
  const buttons = (/** @type {T[]} */ some) => some.map((option) => optionButton(option, () => onChoose(option)));
  const hidden = allowed.slice(MOST_SHOWN);
  const barredTitle = allowed.length
    ? trn("{n:,} other would break a rule", "{n:,} others would break a rule", barred.length)
    : trn("{n:,} choice would break a rule", "{n:,} choices would break a rule", barred.length);
  return [
    buttons(allowed.slice(0, MOST_SHOWN)),
    hidden.length > 0 &&
      h(Disclosure, { id: `more ${id}`, title: tr("{n} more", { n: hidden.length }), content: () => buttons(hidden) }),
    barred.length > 0 &&
      h(Disclosure, {
        id: `barred ${id}`,
        title: barredTitle,
        content: () => el("ul.lines", {}, barred.map(barredLine)),
      }),
  ];
}

/** @param {Option} option @param {() => unknown} onClick */
function optionButton({ title, about, gain, badge }, onClick) {
  const label = [
    el("span", {}, [title, " ", about && el("small.soft", {}, about)]),
    " ",
    gain != null && el(gain >= -NEGLIGIBLE ? "b.gain" : "b.loss", {}, badge ?? gainText(gain)),
  ];
  return button(label, onClick, { class: "option" });
}

/** @param {Option} option */
function barredLine({ title, about, fault }) {
  return el("li", {}, [el("b", {}, title), about && el("span.soft", {}, ` ${about}`), el("div", {}, fault)]);
}
