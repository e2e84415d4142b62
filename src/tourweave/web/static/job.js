// Starting a solve, the bar that shows it running, and what it proposes.

import { ask, call, change, load, projectPath, state } from "./api.js";
import { dialog } from "./dialog.js";
import { button, complain, fill, h, number, select, tell } from "./dom.js";
import { link } from "./header.js";
import { aims } from "./settings.js";
import { changeLine } from "./summary.js";

const LIMITS = [["", "as long as suits the size"], ["5", "5 seconds at most"], ["30", "30 seconds at most"], ["120", "2 minutes at most"], ["600", "10 minutes at most"]];
const POLL_MS = 150;
const PROPOSALS = { plan: "Take this new plan?", replan: "The smallest change found", improve: "A better plan was found" };
let timeLimit = "";
let watched = null;

// Only the first plan is saved unasked. `seeking` is a waiting party's id, and the name of its first member.
export async function startJob(kind, seeking = null) {
  const limit = kind === "plan" && timeLimit ? Number(timeLimit) : null;
  // An update that names a date looks again for places on it, though nothing there has changed.
  const date = kind === "replan" && !seeking ? null : state.date;
  const job = await change("POST", "/job", { kind, date, time_limit: limit, propose: state.project.has_plan && kind in PROPOSALS });
  if (job) watchJob(seeking);
}

export const isReady = () => state.project.is_ready && !state.project.doubts.length;

export const updatePlan = () => replan(null);
export const makeRoomFor = (id, name) => replan({ id, name });

function replan(seeking) {
  if (isReady()) return startJob("replan", seeking);
  location.hash = link("data");
  tell("This needs your attention before the plan can be updated.");
}

export function planButtons() {
  const { has_plan, is_stale, doubts, tables } = state.project;
  const disabled = !isReady();
  const blocked = !tables.tourists ? "Add the bookings first." : doubts.length ? "Answer the questions first." : disabled && (!tables.routes ? "Add the routes first." : "First fill in or fix what is marked in red.");
  const fresh = is_stale ? "Something has changed. An update moves as few people as it can; for another aim, plan afresh." : has_plan ? "The plan is up to date." : "Everything is ready.";
  return [
    h("h2", {}, "Plan"),
    aims(),
    h("p.row", {},
      is_stale && button("Update the plan", updatePlan, { class: "primary", disabled }),
      has_plan ? button("Plan afresh", () => startJob("plan"), { disabled }) : button("Make the plan", () => startJob("plan"), { class: "primary", disabled }),
    ),
    h("p.soft", {}, blocked || fresh),
    h("label.field", {}, "Search for", select(LIMITS, timeLimit, { "data-key": "limit", onchange: ({ target }) => (timeLimit = target.value) })),
  ];
}

function progress({ text, gap, seconds_left: left }) {
  const within = gap != null && `within ${number(Math.max(0.1, Math.ceil(1000 * gap) / 10), 1)}% of the best possible`;
  const time = left != null && (left >= 90 ? `about ${Math.round(left / 60)} minutes left` : left >= 1 ? `about ${Math.round(left)} s left` : "finishing");
  return [text, within, time].filter(Boolean).join(" · ");
}

export async function watchJob(seeking = null) {
  const { id } = state.project;
  if (watched === id) return;
  watched = id;
  const [bar, path] = [document.getElementById("job"), projectPath("/job")];
  const text = h("span", {}, "Starting");
  fill(bar, h("span.spinner"), text, button("Stop and keep the best", () => call("POST", `${path}/stop`)));
  bar.hidden = false;
  let job;
  try {
    while (state.project?.id === id && (job = await call("GET", path))?.running) {
      text.textContent = progress(job);
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
    if (state.project?.id !== id) return;
    await load(id);
  } finally {
    if (watched === id) [watched, bar.hidden] = [null, true];
  }
  state.draw();
  if (!job) complain(["Tourweave was restarted before the plan was made. Your earlier work is unchanged."]);
  else if (job.problems.length) complain(job.problems);
  else if (job.kind in PROPOSALS && (await isTaken(job.kind, seeking))) show(job.kind === "plan" && state.board.dates.length > 1 ? "week" : state.tab === "data" ? "board" : state.tab);
}

function show(tab) {
  state.tab = tab;
  history.pushState(null, "", link(tab));
  state.draw();
  scrollTo(0, 0);
  document.querySelector("h1")?.focus({ preventScroll: true });
}

// Whether the job's plan is now the project's. One that was proposed is shown first, by whom it affects.
async function isTaken(kind, seeking) {
  const proposal = await ask("/proposal");
  if (!proposal) return kind === "plan";
  const { calls } = proposal.to_tell;
  const accept = () => change("POST", "/proposal", undefined, { proposal: proposal.id });
  if (seeking && !calls.some(({ kind, date, tourists }) => kind === "seated" && date === state.date && tourists.includes(seeking.id))) {
    complain([`No place was found for ${seeking.name}, even by moving others. The plan is unchanged.`]);
    return false;
  }
  if (kind === "improve" && !calls.length) {
    // Nobody is affected, and the search may have proved the plan best.
    if (await accept()) tell("No better plan was found.");
    return false;
  }
  const isUnlocking = kind === "plan" && state.board.locks > 0;
  const hasDates = new Set([...state.board.dates.map(([date]) => date), ...calls.map(({ date }) => date)]).size > 1;
  const line = ({ name, date, change }) => changeLine(name, date, change, hasDates);
  const isAccepted = await dialog(PROPOSALS[kind], (close) => [
    h("p", {}, h("b", {}, proposal.headline)),
    h("p", {}, proposal.summary),
    isUnlocking && h("p.caution", {}, "Everything that you locked will be unlocked. To keep the locks, use “Improve the rest” on the board."),
    calls.length > 0 && h("ul.lines.tall", { tabindex: 0, "aria-label": "Changes" }, calls.map(line)),
    h("p.buttons", {}, button("Accept", () => close(true), { class: "primary" }), button("Not now", () => close(false))),
  ]);
  return isAccepted && accept();
}
