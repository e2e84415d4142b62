// Small controls that know nothing of projects.

import { el } from "../lib/element.js";
import { Component } from "../vendor/preact.js";

/**
 * @param {Children} label
 * @param {() => unknown} onClick
 * @param {AttributesOf<"button">} [attributes]
 */
export function button(label, onClick, attributes) {
  return el("button", { type: "button", onClick: () => onClick(), ...attributes }, label);
}

/**
 * @param {string[][]} options each a value and its label
 * @param {string} value
 * @param {(value: string) => unknown} onChange
 * @param {{name?: string, class?: string, "aria-label"?: string, "data-key"?: string}} [attributes]
 */
export function dropdown(options, value, onChange, attributes) {
  const items = options.map(([value, label]) => el("option", { value }, label));
  return el("select", { value, onChange: (event) => onChange(event.currentTarget.value), ...attributes }, items);
}

/**
 * An input for a stored value. The reply to one edit may come during the next, so while the user types,
 * a redraw leaves their text alone.
 * @extends {Component<{
 *   value: string | number | null,
 *   onCommit: (input: HTMLInputElement) => unknown,
 *   onType?: (text: string) => unknown,
 *   attributes: object,
 * }>}
 */
export class Input extends Component {
  isEdited = false;

  render() {
    const { value, onCommit, onType, attributes } = this.props;
    return el("input", {
      ...attributes,
      value: this.isEdited ? undefined : String(value ?? ""),
      onInput: ({ currentTarget }) => {
        this.isEdited = true;
        onType?.(currentTarget.value);
      },
      onChange: ({ currentTarget }) => {
        this.isEdited = false;
        onCommit(currentTarget);
      },
      onBlur: () => (this.isEdited = false),
    });
  }
}

/** @type {Map<string, boolean>} */
const openById = new Map();

/**
 * A part that folds, and stays as the user left it when they come back to the tab.
 * A function as `content` is called only while it is open.
 * @extends {Component<{
 *   id: string,
 *   title: Children,
 *   content: Children | (() => Children),
 *   startsOpen?: boolean,
 *   mustOpen?: boolean,
 * }>}
 */
export class Disclosure extends Component {
  /** @param {{currentTarget: HTMLDetailsElement}} event */
  onToggle = ({ currentTarget }) => {
    openById.set(this.props.id, currentTarget.open);
    this.forceUpdate();
  };

  render() {
    const { id, title, content, startsOpen = false, mustOpen = false } = this.props;
    const open = mustOpen || (openById.get(id) ?? startsOpen);
    return el("details", { open, onToggle: this.onToggle }, [
      el("summary", { "data-key": `open ${id}` }, title),
      content instanceof Function ? open && content() : content,
    ]);
  }
}

/**
 * Calls `content` again only when one of `inputs` has changed. They are compared as JSON,
 * because each reply from the server brings new objects even for what is unchanged.
 * @extends {Component<{inputs: unknown[], content: () => Children}>}
 */
export class Memo extends Component {
  /** @param {{inputs: unknown[]}} next */
  shouldComponentUpdate({ inputs }) {
    return this.props.inputs.some((old, i) => old !== inputs[i] && JSON.stringify(old) !== JSON.stringify(inputs[i]));
  }

  render() {
    return this.props.content();
  }
}

/** @param {string} text */
export const pageTitle = (text) => el("h1", { tabindex: -1, "data-key": "title" }, text);

/**
 * A name in any script, which leaves the words around it in their order.
 * @param {string} name
 */
export const boldName = (name) => el("b", {}, el("bdi", {}, name));

/** @param {Children[]} lines */
export const listItems = (lines) => lines.map((line) => el("li", {}, line));
