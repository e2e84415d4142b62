// Calls to the server, and what the page knows of the open project.

import { complain } from "./dom.js";

export const state = { project: null, board: null, date: null, tab: "data", shelf: null, unfolded: new Map(), draw() {} };

export class Refusal extends Error {
  constructor(status, problems) {
    super(problems.join(" "));
    Object.assign(this, { status, problems });
  }
}

export async function call(method, path, query = {}, body = undefined) {
  const search = new URLSearchParams(Object.entries(query).flatMap(([key, value]) => [value ?? []].flat().map((each) => [key, each])));
  const isJson = body !== undefined && !(body instanceof FormData);
  let response;
  try {
    response = await fetch(`/api${path}?${search}`, {
      method,
      headers: isJson ? { "Content-Type": "application/json" } : {},
      body: isJson ? JSON.stringify(body) : body,
    });
  } catch {
    throw new Refusal(0, ["Tourweave does not answer. Is it still running?"]);
  }
  const answer = await response.json().catch(() => null);
  if (!response.ok) throw new Refusal(response.status, answer?.problems ?? ["That failed. Your earlier work is unchanged."]);
  return answer;
}

export const projectPath = (rest = "") => `/projects/${encodeURIComponent(state.project.id)}${rest}`;

// Asks about the date that is shown.
export const ask = (rest, query = {}) => call("GET", projectPath(rest), { date: state.date, ...query });

// On a large day, the board holds only the departures that are unfolded.
const sight = () => ({ brief: true, unfold: [...state.unfolded].map(([lane, first]) => `${first}:${lane}`) });

export async function reloadBoard() {
  const { revision } = state.project;
  const board = await ask("/board", sight());
  if (state.project?.id === board.id && state.project.revision === revision) state.board = board;
  state.draw();
}

const answers = new Map();

// For drawing: the latest answer to this question. If the project has moved on, it is asked again.
export function latest(rest, query = {}) {
  const about = JSON.stringify([state.project.id, state.date, query]);
  const { revision } = state.project;
  const known = answers.get(rest)?.about === about ? answers.get(rest) : { about };
  answers.set(rest, known);
  if (known.revision !== revision) {
    known.revision = revision;
    ask(rest, query).then((answer) => {
      if (known.revision === revision) known.answer = answer;
      state.draw();
    });
  }
  return known.answer;
}

export async function load(id) {
  const project = await call("GET", `/projects/${encodeURIComponent(id)}`);
  await adopt(project);
}

// Takes a project's new state, with its board if it has one.
async function adopt(project) {
  const path = `/projects/${encodeURIComponent(project.id)}/board`;
  const board = project.has_plan
    ? await call("GET", path, { date: state.date, ...sight() }).catch(() => call("GET", path, sight()))
    : null;
  // The board was fetched later, so keeping the earlier revision can only cause a refusal.
  Object.assign(state, { project, board, date: board?.date ?? null });
}

// With no reply, either the change or only the reply was lost. The stored project shows which.
async function afterSilence(id) {
  const { revision } = state.project;
  try {
    await load(id);
  } catch {
    return "Tourweave does not answer, so it is not known whether this was saved. Once it is running, reload the page to see.";
  }
  if (state.project.job?.running) return "The reply was lost, but planning has begun.";
  if (state.project.revision === revision) return "This did not reach Tourweave, and was not saved. Try again.";
  return `The reply was lost. The page now shows what is saved${state.project.undoable ? `, and the last step is: ${state.project.undoable}` : ""}.`;
}

// A change may take the board to another date. If the address stayed behind, choosing its date again would do nothing.
function keepDateInAddress() {
  const [id, tab] = location.hash.split("/");
  if (tab) history.replaceState(null, "", `${id}/${tab}/${state.date ?? ""}`);
}

let queue = Promise.resolve();

// Changes go one after another, each quoting the revision that the last one gave.
// `body` may be a function, to be worked out from the state when its turn comes.
export function change(method, rest, body, query = {}) {
  const id = state.project.id;
  const send = async () => {
    if (state.project?.id !== id) return null;
    const { date } = state;
    try {
      const content = typeof body === "function" ? body() : body;
      const answer = await call(method, projectPath(rest), { ...query, ...sight(), revision: state.project.revision }, content);
      complain([]);
      if (answer.routes) {
        Object.assign(state, { board: answer, date: answer.date });
        for (const key of ["revision", "undoable", "redoable", "is_stale", "conflicts"]) state.project[key] = answer[key];
      } else if (answer.tables) await adopt(answer);
      return answer;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.status === 409) await load(id).catch(() => {});
      complain(error.status ? [...error.problems, ...(error.status === 409 ? ["The page now shows the latest version."] : [])] : [await afterSilence(id)]);
      return null;
    } finally {
      if (state.project?.id === id && state.date !== date) keepDateInAddress();
      state.draw();
    }
  };
  queue = queue.then(send, send);
  return queue;
}

// An edit to the date that is shown.
export const edit = (rest, body, method = "POST") => change(method, rest, { date: state.date, ...body });

export const fieldTitle = (field) => state.shelf.field_titles[field] ?? field[0].toUpperCase() + field.slice(1);

export function changeSettings(alter) {
  return change("PUT", "/settings", () => {
    const settings = structuredClone(state.project.settings);
    alter(settings);
    return settings;
  });
}
