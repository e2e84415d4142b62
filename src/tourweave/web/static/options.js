// A list of things that could be done, with those that would break a rule folded away.

import { counted, disclosure, h, signed } from "./dom.js";

const MOST_SHOWN = 6;

export const worth = (gain) => (Math.abs(gain) < 0.05 ? "Just as good" : `${signed(gain)} points`);

// Each option has a `title`, and may have `about`, `gain`, `badge` and `fault`.
export function optionList(key, options, take) {
  const open = options.filter((option) => !option.fault).sort((one, other) => Math.round(10 * ((other.gain ?? 0) - (one.gain ?? 0))));
  const barred = options.filter((option) => option.fault);
  const choice = (option) =>
    h("button.option", { type: "button", onclick: () => take(option) },
      h("span", {}, option.title, " ", option.about && h("small.soft", {}, option.about)),
      " ",
      option.gain != null && h(option.gain >= -0.05 ? "b.gain" : "b.loss", {}, option.badge ?? worth(option.gain)),
    );
  const refusal = ({ title, about, fault }) => h("li", {}, h("b", {}, title), about && h("span.soft", {}, ` ${about}`), h("div", {}, fault));
  return [
    open.slice(0, MOST_SHOWN).map(choice),
    open.length > MOST_SHOWN && disclosure(`more ${key}`, `${open.length - MOST_SHOWN} more`, () => open.slice(MOST_SHOWN).map(choice)),
    barred.length > 0 && disclosure(`barred ${key}`, `${counted(barred.length, open.length ? "other" : "choice")} would break a rule`, () => h("ul.lines", {}, barred.map(refusal))),
  ];
}
