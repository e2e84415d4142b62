// Starting a solve, the bar that shows it running, and what it proposes.

import { ask, call, change, load, projectPath, state } from "./api.js";
import { confirmed, dialog } from "./dialog.js";
import { button, complain, counted, fill, h, number, people, select, tell } from "./dom.js";
import { link } from "./header.js";
import { aims } from "./settings.js";

const LIMITS = [["", "as long as suits the size"], ["5", "5 seconds at most"], ["30", "30 seconds at most"], ["120", "2 minutes at most"], ["600", "10 minutes at most"]];
const POLL_MS = 150;
let timeLimit = "";
let watched = null;

export async function startJob(kind) {
  const limit = kind === "plan" && timeLimit ? Number(timeLimit) : null;
  const job = await change("POST", "/job", { kind, date: state.date, time_limit: limit, propose: kind === "replan" });
  if (job) watchJob();
}

export const isReady = () => state.project.is_ready && !state.project.doubts.length;

export function updatePlan() {
  if (isReady()) return startJob("replan");
  location.hash = link("data");
  tell("This needs your attention before the plan can be updated.");
}

async function afresh() {
  const locks = state.board.locks > 0 ? " Everything that you locked will be unlocked. To keep the locks, use “Improve the rest” on the board." : "";
  if (await confirmed("Plan afresh?", `Anyone may be moved, and those who are will be listed under “Whom to tell”.${locks}`, locks ? "Unlock all, and plan afresh" : "Plan afresh")) startJob("plan");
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
      has_plan ? button("Plan afresh", afresh, { disabled }) : button("Make the plan", () => startJob("plan"), { class: "primary", disabled }),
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

export async function watchJob() {
  const { id } = state.project;
  if (watched === id) return;
  watched = id;
  const [bar, path, before] = [document.getElementById("job"), projectPath("/job"), state.board];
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
  else if (job.kind === "replan") await propose();
  else if (job.kind === "plan") show(state.board.dates.length > 1 ? "week" : "board");
  else if (job.kind === "improve") tell(improvement(before, state.board));
}

function improvement(before, after) {
  const [seated, gain] = [before.people_waiting - after.people_waiting, after.score - before.score];
  return seated > 0 ? `Found a place for ${people(seated)} more.` : gain > 0.05 ? `The groups are a better match, by ${number(gain, 1)} points.` : "No better plan was found.";
}

function show(tab) {
  state.tab = tab;
  history.pushState(null, "", link(tab));
  state.draw();
  scrollTo(0, 0);
  document.querySelector("h1")?.focus({ preventScroll: true });
}

async function propose() {
  const proposal = await ask("/proposal");
  if (!proposal) return;
  const { total, calls } = proposal.to_tell;
  const isAccepted = await dialog("The smallest change found", (close) => [
    h("p", {}, h("b", {}, proposal.headline)),
    h("p", {}, proposal.summary),
    total > 0 && h("ul.lines.tall", { tabindex: 0, "aria-label": "Changes" },
      calls.map(({ name, change }) => h("li", {}, h("b", {}, name), ": ", change)),
      total > calls.length && h("li.soft", {}, `And ${counted(total - calls.length, "other")}.`)),
    h("p.buttons", {}, button("Accept", () => close(true), { class: "primary" }), button("Not now", () => close(false))),
  ]);
  if (isAccepted && (await change("POST", "/proposal"))) show(state.tab === "data" ? "board" : state.tab);
}
