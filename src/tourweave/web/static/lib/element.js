// Making Preact's virtual elements, and finding real ones.

import { h } from "../vendor/preact.js";

/**
 * An element from a selector such as "div.card.empty". Strings among the children are text, never markup.
 * @template {string} Selector
 * @param {Selector} selector
 * @param {AttributesOf<Selector> | {[none: string]: never}} [attributes]
 * @param {Children} [children]
 */
export function el(selector, attributes = {}, children = undefined) {
  const [tag, ...classes] = selector.split(".");
  const own = /** @type {{class?: string}} */ (attributes);
  if (own.class) classes.push(own.class);
  return h(tag, classes.length ? { ...own, class: classes.join(" ") } : own, children);
}

/**
 * The element with this `data-key`. Keys name the elements to which the focus is sent.
 * @param {string} key
 * @returns {HTMLElement | null}
 */
export const byKey = (key) => document.querySelector(`[data-key="${CSS.escape(key)}"]`);

/**
 * The nearest element that matches the selector, from an event's target upward.
 * @param {Event} event
 * @param {string} selector
 * @returns {HTMLElement | null}
 */
export const closest = ({ target }, selector) => (target instanceof Element ? target.closest(selector) : null);

/** Notes what has the focus. The function returned gives it back, or to a newer element with the same key. */
export function rememberFocus() {
  const focused = document.activeElement;
  return () => {
    if (!(focused instanceof HTMLElement) || focused === document.activeElement) return;
    const { key } = focused.dataset;
    (focused.isConnected || !key ? focused : byKey(key))?.focus({ preventScroll: true });
  };
}

export const isNarrow = () => matchMedia("(max-width: 48rem)").matches;
