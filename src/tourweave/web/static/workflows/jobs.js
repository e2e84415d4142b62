// Running the solver: starting a job, following it, and asking about the plan that it proposes.

import { byKey, el } from "../lib/element.js";
import { formatNumber, tr, trn } from "../lib/i18n.js";
import { dotted } from "../lib/phrases.js";
import { request } from "../state/api.js";
import { openDialog, showProblems, showStatus } from "../state/feedback.js";
import { canPlan, change, get, loadProject } from "../state/project.js";
import { linkTo, setTab } from "../state/routing.js";
import { currentBoard, currentProject, redraw, redrawOverlays, state } from "../state/store.js";
import { button, listItems } from "../widgets/controls.js";
import { dialogButtons } from "../widgets/dialog.js";
import { changeText } from "../widgets/lists.js";

/** @typedef {{id: string, name: string}} WaitingParty one for which the job is to find a place */

const POLL_MS = 150;

/**
 * The project whose job is being followed.
 * @type {string | null}
 */
let watchedId = null;

/**
 * The first plan is saved at once, and later ones are proposed. `timeLimit` is in seconds.
 * @param {Api.JobKind} kind
 * @param {{timeLimit?: number | null, party?: WaitingParty}} options
 */
export async function startJob(kind, { timeLimit = null, party } = {}) {
  // An update that names a date looks again for places on it, though nothing there has changed.
  const date = kind === "replan" && !party ? null : state.date;
  const propose = currentProject().has_plan && kind !== "advise";
  if (await change("post", "/job", { kind, date, time_limit: timeLimit, propose })) watchJob(party);
}

/**
 * Brings the plan up to date with as few moves as can be.
 * @param {WaitingParty} [party]
 */
export function updatePlan(party) {
  if (canPlan()) return startJob("replan", { party });
  location.hash = linkTo("data");
  showStatus(tr("This needs your attention before the plan can be updated."));
}

export const stopJob = () => watchedId && request("post", "/api/projects/{id}/job/stop", { path: { id: watchedId } });

/**
 * Shows the open project's job until it ends, and then its result.
 * @param {WaitingParty} [party]
 */
export async function watchJob(party) {
  const { id } = currentProject();
  if (watchedId === id) return;
  watchedId = id;
  showProgress(tr("Starting"));
  let job;
  try {
    while (state.project?.id === id) {
      job = await request("get", "/api/projects/{id}/job", { path: { id } });
      if (!job?.running) break;
      showProgress(progressText(job));
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
    if (state.project?.id !== id) return;
    await loadProject(id);
  } finally {
    if (watchedId === id) {
      watchedId = null;
      showProgress(null);
    }
  }
  redraw();
  if (!job) showProblems([tr("Tourweave was restarted before the plan was made. Your earlier work is unchanged.")]);
  else if (job.problems.length) showProblems(job.problems);
  else if (job.kind !== "advise" && (await reviewProposal(job.kind, party))) showPlan(job.kind);
}

/** @param {string | null} text */
function showProgress(text) {
  state.progress = text;
  redrawOverlays();
}

/** @param {Api.Job} job */
function progressText({ text, gap, seconds_left: seconds }) {
  const percent = gap != null && formatNumber(Math.max(0.1, Math.ceil(1000 * gap) / 10), 1);
  return dotted(
    text,
    percent && tr("within {percent}% of the best possible", { percent }),
    seconds != null && timeLeft(seconds),
  );
}

/** @param {number} seconds */
function timeLeft(seconds) {
  if (seconds >= 90) return trn("about {n} minute left", "about {n} minutes left", Math.round(seconds / 60));
  return seconds >= 1 ? tr("about {n} s left", { n: Math.round(seconds) }) : tr("finishing");
}

/** @param {string} kind */
function showPlan(kind) {
  if (kind === "plan" && currentBoard().dates.length > 1) setTab("week");
  else setTab(state.tab === "data" ? "board" : state.tab);
  redraw();
  scrollTo(0, 0);
  byKey("title")?.focus({ preventScroll: true });
}

/**
 * Gives whether the project now has a new plan to show.
 * @param {string} kind
 * @param {WaitingParty} [party]
 */
async function reviewProposal(kind, party) {
  const proposal = await get("/proposal");
  if (!proposal) return kind === "plan";
  const { calls } = proposal.to_tell;
  const accept = () => change("post", "/proposal", undefined, { query: { proposal: proposal.id } });
  const seated = calls.filter((call) => call.kind === "seated" && call.date === state.date);
  if (party && !seated.some((call) => call.tourists.includes(party.id))) {
    showProblems([tr("No place was found for {name}, even by moving others. The plan is unchanged.", party)]);
    return false;
  }
  if (kind === "improve" && !calls.length) {
    // Nobody is affected, but the search may have proved the plan best, which is worth keeping.
    if (await accept()) showStatus(tr("No better plan was found."));
    return false;
  }
  return (await askAboutProposal(kind, proposal)) && accept();
}

/** @param {string} kind @param {Api.Proposal} proposal */
function askAboutProposal(kind, { headline, summary, to_tell: { calls } }) {
  const { locks, dates } = currentBoard();
  const title = { plan: tr("Take this new plan?"), replan: tr("The smallest change found") }[kind];
  const hasDates = new Set([...dates.map(([date]) => date), ...calls.map(({ date }) => date)]).size > 1;
  const lines = calls.map(({ name, date, change }) => changeText(name, change, hasDates ? date : null));
  const unlocking = tr(
    "Everything that you locked will be unlocked. To keep the locks, use “Improve the rest” on the board.",
  );
  return openDialog(title ?? tr("A better plan was found"), (close) => [
    el("p", {}, el("b", {}, headline)),
    el("p", {}, summary),
    kind === "plan" && locks > 0 && el("p.caution", {}, unlocking),
    lines.length > 0 && el("ul.lines.tall", { tabindex: 0, "aria-label": tr("Changes") }, listItems(lines)),
    dialogButtons([button(tr("Accept"), () => close(true), { class: "primary" }), button(tr("Not now"), close)]),
  ]);
}
