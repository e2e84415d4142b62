// The bar at the top: the project's name, its tabs, undo and printing.

import { openPrinting } from "../workflows/printing.js";
import { LONGEST_NAME } from "../workflows/projects.js";
import { el } from "../lib/element.js";
import { tr } from "../lib/i18n.js";
import { change, redo, undo } from "../state/project.js";
import { currentTab, linkTo, tabs } from "../state/routing.js";
import { redraw, state } from "../state/store.js";
import { h } from "../vendor/preact.js";
import { Input, button } from "../widgets/controls.js";

export function Header() {
  const { project } = state;
  const brand = el("a.brand", { href: "#", "aria-label": tr("Tourweave, all projects") }, [
    el("img", { src: "icon.svg", alt: "" }),
    el("span", {}, "Tourweave"),
  ]);
  return el("header", { id: "top" }, [brand, project && [nameField(project), tabLinks(), actions(project)]]);
}

/** @param {Api.Project} project */
function nameField({ id, name }) {
  return h(Input, {
    key: id,
    value: name,
    onCommit: ({ value }) => (value.trim() ? change("patch", "", { name: value.trim() }) : redraw()),
    attributes: { class: "name", maxlength: LONGEST_NAME, "aria-label": tr("Project name") },
  });
}

function tabLinks() {
  const links = Object.entries(tabs()).map(([tab, label]) =>
    el("a", { key: tab, href: linkTo(tab), "aria-current": tab === currentTab() ? "page" : undefined }, label),
  );
  return el("nav", { "aria-label": tr("Views") }, links);
}

/** @param {Api.Project} project */
function actions({ undoable, redoable }) {
  const undoTitle = undoable ? tr("Undo: {step}", { step: undoable }) : undefined;
  const redoTitle = redoable ? tr("Redo: {step}", { step: redoable }) : undefined;
  return el("div.actions", {}, [
    button(tr("Undo"), undo, { disabled: !undoable, title: undoTitle, "data-key": "Undo" }),
    button(tr("Redo"), redo, { disabled: !redoable, title: redoTitle }),
    state.board && button(tr("Print"), openPrinting),
  ]);
}
