// The questions about the files, with a button for each answer.

import { el } from "../lib/element.js";
import { tr, trn } from "../lib/i18n.js";
import { changeSettings } from "../state/project.js";
import { currentProject } from "../state/store.js";
import { h } from "../vendor/preact.js";
import { Disclosure, button, dropdown, listItems } from "../widgets/controls.js";

/** @param {Record<string, string>} answers by the ids of their questions */
const saveAnswers = (answers) => changeSettings((settings) => Object.assign(settings.answers, answers));

export function Questions() {
  const { doubts } = currentProject();
  if (!doubts.length) return null;
  const acceptAll = () => saveAnswers(Object.fromEntries(doubts.map(({ id, assumed }) => [id, assumed.value])));
  return el("section.card.doubts", { "aria-label": tr("Questions") }, [
    el("div.title", {}, [
      el("h2", {}, trn("{n:,} question before planning", "{n:,} questions before planning", doubts.length)),
      doubts.length > 1 &&
        !doubts.some((doubt) => doubt.is_tour_offered) &&
        button(tr("Take the assumed answers"), acceptAll),
    ]),
    doubts.map(question),
  ]);
}

/** @param {Api.Doubt} doubt */
function question(doubt) {
  const isNewTour = doubt.is_tour_offered;
  const answer = (/** @type {string} */ value) => value && saveAnswers({ [doubt.id]: value });
  const likely = [doubt.assumed, ...doubt.others.filter((other) => other.likely)];
  const buttons = likely.map(({ value, label }, index) => {
    const isAssumed = index === 0 && !isNewTour;
    const text = isAssumed && doubt.others.length ? tr("{answer} (assumed)", { answer: label }) : label;
    return button(text, () => saveAnswers({ [doubt.id]: value }), { class: isAssumed ? "primary" : undefined });
  });
  const unlikely = doubt.others.filter((other) => !other.likely).map(({ value, label }) => [value, label]);
  const others = dropdown([["", tr("Another answer…")], ...unlikely], "", answer, {
    "aria-label": tr("Another answer"),
  });
  return el("div.doubt", { key: doubt.id, role: "group", "aria-label": doubt.question }, [
    el("h3", {}, doubt.question),
    el("p.soft", {}, doubt.where),
    el("ul.samples", {}, [el("li.soft", {}, tr("In the file:")), listItems(doubt.samples)]),
    isNewTour && el("p", {}, tr("If it is a new tour, press “Add them to the routes” above. Otherwise:")),
    el("div.answers", {}, [buttons, unlikely.length > 0 && others]),
  ]);
}

/**
 * A bad cell is corrected, or its row set aside, by an answer. The file stays as it is.
 * @param {Api.Problem} problem
 */
export function correctionForm({ row, row_id: rowId, cell_id: cellId }) {
  if (!rowId) return null;
  const onSubmit = (/** @type {Event & {currentTarget: HTMLFormElement}} */ event) => {
    event.preventDefault();
    if (cellId) saveAnswers({ [cellId]: String(new FormData(event.currentTarget).get("text")) });
  };
  const label = tr("The right value for row {row}", { row: row ?? "" });
  return el("form.row", { key: cellId ?? rowId, onSubmit }, [
    cellId && el("input", { name: "text", "aria-label": label, placeholder: tr("The right value, or blank") }),
    cellId && el("button", { type: "submit" }, tr("Correct it")),
    button(tr("Set the row aside"), () => saveAnswers({ [rowId]: "set-aside" })),
  ]);
}

export function AnswersGiven() {
  const { answered } = currentProject();
  if (!answered.length) return null;
  const content = answered.map(({ id, question, assumed, where }) =>
    el("div.doubt", { key: id }, [
      el("p", {}, [question, " ", el("b", {}, assumed.label)]),
      where && el("p.soft", {}, where),
      button(tr("Ask me again"), () => changeSettings((settings) => delete settings.answers[id]), { class: "link" }),
    ]),
  );
  const title = tr("Your answers ({n})", { n: answered.length });
  return el("section.card", {}, h(Disclosure, { id: "answers", title, content }));
}
