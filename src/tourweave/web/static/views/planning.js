// The card on the Data tab from which a plan is made.

import { startJob, updatePlan } from "../workflows/jobs.js";
import { el } from "../lib/element.js";
import { tr } from "../lib/i18n.js";
import { canPlan, changeSettings } from "../state/project.js";
import { currentProject } from "../state/store.js";
import { button, dropdown } from "../widgets/controls.js";

/** In seconds. When it is empty, the solver decides. */
let timeLimit = "";

export function Planning() {
  const { has_plan, is_stale } = currentProject();
  const disabled = !canPlan();
  const plan = () => startJob("plan", { timeLimit: timeLimit ? Number(timeLimit) : null });
  return el("section.card.planning", { "aria-label": tr("Planning") }, [
    el("h2", {}, tr("Plan")),
    el("fieldset", {}, [
      el("legend", {}, tr("Aim for")),
      aim(false, tr("The best-matched groups"), tr("People get their choices, and go with others like them.")),
      aim(
        true,
        tr("The fewest groups"),
        tr("As few groups as seat the most people. Advice says how few guides would do."),
      ),
    ]),
    el("p.row", {}, [
      is_stale && button(tr("Update the plan"), updatePlan, { key: "update", class: "primary", disabled }),
      has_plan
        ? button(tr("Plan afresh"), plan, { disabled })
        : button(tr("Make the plan"), plan, { class: "primary", disabled }),
    ]),
    el("p.soft", {}, readiness()),
    el("label.field", {}, [tr("Search for"), dropdown(timeLimits(), timeLimit, (value) => (timeLimit = value))]),
  ]);
}

/** @param {boolean} isFewest @param {string} title @param {string} about */
function aim(isFewest, title, about) {
  const checked = currentProject().settings.fewest_groups === isFewest;
  const onChange = () => changeSettings((settings) => (settings.fewest_groups = isFewest));
  return el("label.choice", {}, [
    el("input", { type: "radio", name: "aim", checked, onChange }),
    el("span", {}, [title, el("small.soft", {}, about)]),
  ]);
}

function readiness() {
  const { has_plan, is_stale, doubts, tables } = currentProject();
  if (!tables.tourists) return tr("Add the bookings first.");
  if (doubts.length) return tr("Answer the questions first.");
  if (!canPlan())
    return tables.routes ? tr("First fill in or fix what is marked in red.") : tr("Add the routes first.");
  if (is_stale)
    return tr("Something has changed. An update moves as few people as it can; for another aim, plan afresh.");
  return has_plan ? tr("The plan is up to date.") : tr("Everything is ready.");
}

const timeLimits = () => [
  ["", tr("as long as suits the size")],
  ["5", tr("5 seconds at most")],
  ["30", tr("30 seconds at most")],
  ["120", tr("2 minutes at most")],
  ["600", tr("10 minutes at most")],
];
