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
export function redraw(element, ...children) {
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  fill(element, ...children);
  if (focused?.dataset.key && !focused.isConnected) byKey(focused.dataset.key)?.focus({ preventScroll: true });
}

export const byKey = (key) => document.querySelector(`[data-key="${CSS.escape(key)}"]`);

export function button(label, onclick, attributes = {}) {
  return h("button", { type: "button", "data-key": label, onclick, ...attributes }, label);
}

export function select(options, chosen, attributes) {
  const items = options.map(([value, label]) => h("option", { value, selected: value === chosen }, label));
  return h("select", attributes, items);
}

export function meter(value, most, label) {
  const bar = h("span.bar", { role: "img", "aria-label": label }, h("i"));
  bar.firstChild.style.width = `${(100 * value) / (most || 1)}%`;
  return bar;
}

export const number = (value, digits = 0) =>
  value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
export const signed = (value) => `${value < -0.05 ? "−" : "+"}${number(Math.abs(value), 1)}`;
export const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;

let statusTimer;

export function tell(text) {
  const status = document.getElementById("status");
  fill(status, h("p", {}, text));
  clearTimeout(statusTimer);
  statusTimer = setTimeout(() => fill(status), 5000);
}

export function complain(problems) {
  const alert = document.getElementById("alert");
  const lines = problems.slice(0, 5).map((problem) => h("p", {}, problem));
  fill(alert, problems.length > 0 && [h("div", {}, lines), button("Close", () => fill(alert))]);
}
