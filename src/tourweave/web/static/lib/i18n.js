// Every sentence and label of the page passes through `tr` or `trn`.
// Their templates must be string literals, and neither may be called within the other's arguments,
// or the catalogue's extraction would miss them. `make lint` checks both.

/** @typedef {Record<string, string | number>} Values */

const PLACEHOLDER = /\{(\w+)(:,)?\}/g;
/** @type {Intl.LDMLPluralRule[]} */
const PLURAL_ORDER = ["zero", "one", "two", "few", "many", "other"];

/** @param {string} locale @param {Record<string, string | string[]>} messages */
function makeLanguage(locale, messages) {
  const plurals = new Intl.PluralRules(locale);
  return {
    locale,
    messages: new Map(Object.entries(messages)),
    plurals,
    pluralForms: PLURAL_ORDER.filter((form) => plurals.resolvedOptions().pluralCategories.includes(form)),
    numbers: [0, 1].map(
      (digits) => new Intl.NumberFormat(locale, { minimumFractionDigits: digits, maximumFractionDigits: digits }),
    ),
  };
}

let language = makeLanguage("en", {});

/**
 * `messages` has the translation of each English template. For a plural it has a list of forms,
 * from the form for one to the form for many.
 * @param {{locale: string, messages: Record<string, string | string[]>}} catalogue
 */
export function setLanguage({ locale, messages }) {
  language = makeLanguage(locale.replaceAll("_", "-"), messages);
  document.documentElement.lang = language.locale;
}

/** @param {number} value @param {0 | 1} digits */
export const formatNumber = (value, digits = 0) => language.numbers[digits].format(value);

/**
 * The template in the user's language.
 * `{name}` stands for a value, and `{name:,}` for a number with its digits grouped.
 * @param {string} template
 * @param {Values} values
 */
export function tr(template, values = {}) {
  return fill([language.messages.get(template) ?? template].flat()[0], values);
}

/**
 * As `tr`, where the wording depends on the number `n`, which the templates may use.
 * @param {string} singular
 * @param {string} plural
 * @param {number} n
 * @param {Values} values
 */
export function trn(singular, plural, n, values = {}) {
  const forms = [language.messages.get(singular) ?? []].flat();
  const translated = forms[language.pluralForms.indexOf(language.plurals.select(n))] ?? forms.at(-1);
  return fill(translated ?? (n === 1 ? singular : plural), { n, ...values });
}

/** @param {string} template @param {Values} values */
function fill(template, values) {
  return template.replace(PLACEHOLDER, (placeholder, name, isGrouped) => {
    if (!(name in values)) return placeholder;
    return isGrouped ? formatNumber(Number(values[name])) : String(values[name]);
  });
}

/**
 * Fills a template with elements as well as text. Translate it with no values, and give them all here.
 * @param {string} template
 * @param {Record<string, Children>} values
 */
export function withElements(template, values) {
  return template.split(/\{(\w+)\}/).map((part, index) => (index % 2 ? values[part] : part));
}
