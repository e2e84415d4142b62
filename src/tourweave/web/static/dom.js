// Building elements. Children are always added as text or as nodes, never as markup.

export function h(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  if (classes.length) element.className = classes.join(" ");
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(key, value === true ? "" : value);
  }
  return fill(element, ...children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

// Redraws an element, and gives the focus back to the control with the same data-key.
// A list with the same data-scroll stays scrolled as it was.
export function redraw(element, ...children) {
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  const key = focused?.dataset.key;
  const fresh = h("div", {}, children);
  const twin = key && focused.matches(FIELDS) && byKey(key, fresh);
  const scrolled = new Map([...element.querySelectorAll("[data-scroll]")].map((list) => [list.dataset.scroll, [list.scrollLeft, list.scrollTop]]));
  if (!(twin && replaceAround(focused, twin, element, fresh))) {
    element.replaceChildren(...fresh.childNodes);
    if (key) byKey(key)?.focus({ preventScroll: true });
  }
  for (const list of element.querySelectorAll("[data-scroll]")) if (scrolled.has(list.dataset.scroll)) list.scrollTo(...scrolled.get(list.dataset.scroll));
}

const FIELDS = "select, input:not([type=checkbox], [type=radio], [type=file])";
const lineTo = (node, top) => (node === top ? [] : [node, ...lineTo(node.parentNode, top)]);

// Puts these children in place, and leaves alone those that are there already.
export function arrange(element, children) {
  const wanted = new Set(children.filter(Boolean));
  for (const child of [...element.children]) if (!wanted.has(child)) child.remove();
  [...wanted].forEach((child, index) => element.children[index] === child || element.insertBefore(child, element.children[index] ?? null));
}

// The answer to one edit may come during the next. That field stays in the page, with what was typed.
function replaceAround(field, twin, top, freshTop) {
  const [kept, fresh] = [lineTo(field, top), lineTo(twin, freshTop)];
  if (kept.length !== fresh.length) return false;
  if (!edited.has(field) && field.value !== twin.value) field.value = twin.value;
  for (const name of ["class", "aria-invalid"]) field.setAttribute(name, twin.getAttribute(name) ?? "");
  kept.forEach((node, level) => {
    const siblings = [...fresh[level].parentNode.childNodes];
    const at = siblings.indexOf(fresh[level]);
    for (const other of [...node.parentNode.childNodes]) if (other !== node) other.remove();
    node.before(...siblings.slice(0, at));
    node.after(...siblings.slice(at + 1));
  });
  return true;
}

const edited = new WeakSet();
addEventListener("input", ({ target }) => edited.add(target));
addEventListener("change", ({ target }) => edited.delete(target));

export const byKey = (key, within = document) => within.querySelector(`[data-key="${CSS.escape(key)}"]`);

export function button(label, onclick, attributes = {}) {
  return h("button", { type: "button", "data-key": label, onclick, ...attributes }, label);
}

// Words that only a screen reader needs, as to tell one Delete from the next.
export const unseen = (text) => h("span.unseen", {}, text);

const opened = new Map();

// It stays as the user left it when the page is drawn again. A function for `content` is called only once it is open.
export function disclosure(key, title, content, { isOpen = false, mustOpen = false } = {}) {
  const open = mustOpen || (opened.get(key) ?? isOpen);
  let isFilled = open || typeof content !== "function";
  const made = () => (typeof content === "function" ? content() : content);
  const ontoggle = ({ target }) => {
    opened.set(key, target.open);
    if (!isFilled) target.append(...h("div", {}, made()).childNodes);
    isFilled = true;
  };
  return h("details", { open, ontoggle }, h("summary", { "data-key": `open ${key}` }, title), isFilled && made());
}

export const isNarrow = () => matchMedia("(max-width: 48rem)").matches;

export function select(options, chosen, attributes) {
  const items = options.map(([value, label]) => h("option", { value, selected: value === chosen }, label));
  return h("select", attributes, items);
}

export function meter(value, most, label) {
  const bar = h("span.bar", { role: "img", "aria-label": label }, h("i"));
  bar.firstChild.style.width = `${(100 * value) / (most || 1)}%`;
  return bar;
}

const FORMATS = [0, 1, 2].map((digits) => new Intl.NumberFormat("en", { minimumFractionDigits: digits, maximumFractionDigits: digits }));
export const number = (value, digits = 0) => FORMATS[digits].format(value);
export const signed = (value) => `${value < -0.05 ? "−" : "+"}${number(Math.abs(value), 1)}`;
export const departure = ({ route, start }) => (start ? `${route} at ${start}` : route);

export const people = (count) => counted(count, "person", "people");
export const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;

let statusTimer;

export function tell(text) {
  const status = document.getElementById("status");
  fill(status, h("p", {}, text));
  clearTimeout(statusTimer);
  statusTimer = setTimeout(() => fill(status), 5000);
}

export function complain(problems) {
  // The page behind a dialog cannot be reached, so the dialog has a place of its own.
  const alert = [...document.querySelectorAll("dialog[open] [role=alert]")].at(-1) ?? document.getElementById("alert");
  const lines = problems.slice(0, 5).map((problem) => h("p", {}, problem));
  fill(alert, problems.length > 0 && [h("div", {}, lines), alert.id && button("Close", () => fill(alert))]);
}
