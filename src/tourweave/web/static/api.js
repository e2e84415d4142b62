// Calls to the server, and what the page knows of the open project.

import { complain } from "./dom.js";

export const state = { project: null, board: null, date: null, tab: "data", mostBytes: Infinity, draw() {} };

export class Refusal extends Error {
  constructor(status, problems) {
    super(problems.join(" "));
    Object.assign(this, { status, problems });
  }
}

export async function call(method, path, query = {}, body = undefined) {
  const search = new URLSearchParams(Object.entries(query).filter(([, value]) => value != null));
  const isJson = body !== undefined && !(body instanceof FormData);
  let response;
  try {
    response = await fetch(`/api${path}?${search}`, {
      method,
      headers: isJson ? { "Content-Type": "application/json" } : {},
      body: isJson ? JSON.stringify(body) : body,
    });
  } catch {
    throw new Refusal(0, ["Tourweave does not answer, so this was not saved. Is it still running?"]);
  }
  const answer = await response.json().catch(() => null);
  if (!response.ok) throw new Refusal(response.status, answer?.problems ?? ["That failed. Your earlier work is unchanged."]);
  return answer;
}

export const projectPath = (rest = "") => `/projects/${encodeURIComponent(state.project.id)}${rest}`;

export async function load(id) {
  const project = await call("GET", `/projects/${encodeURIComponent(id)}`);
  await adopt(project);
}

// Takes a project's new state, with its board if it has one.
export async function adopt(project) {
  const path = `/projects/${encodeURIComponent(project.id)}/board`;
  const board = project.has_plan
    ? await call("GET", path, { date: state.date }).catch(() => call("GET", path))
    : null;
  // The board was fetched later, so keeping the earlier revision can only cause a refusal.
  Object.assign(state, { project, board, date: board?.date ?? null });
}

let queue = Promise.resolve();

// Changes go one after another, each quoting the revision that the last one gave.
// `body` may be a function, to be worked out from the state when its turn comes.
export function change(method, rest, body, query = {}) {
  const id = state.project.id;
  const send = async () => {
    if (state.project?.id !== id) return null;
    try {
      const content = typeof body === "function" ? body() : body;
      const answer = await call(method, projectPath(rest), { ...query, revision: state.project.revision }, content);
      complain([]);
      if (answer.routes) {
        state.board = answer;
        Object.assign(state.project, { revision: answer.revision, undoable: answer.undoable });
      } else if (answer.tables) await adopt(answer);
      return answer;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.status === 409) await load(id).catch(() => {});
      complain([...error.problems, ...(error.status === 409 ? ["The page now shows the latest version."] : [])]);
      return null;
    } finally {
      state.draw();
    }
  };
  queue = queue.then(send, send);
  return queue;
}

export function upload(files, table = null) {
  const form = new FormData();
  for (const file of files) form.append("files", file);
  if ([...files].reduce((bytes, file) => bytes + file.size, 0) > state.mostBytes) {
    complain([`That is more than the limit of ${state.mostBytes / 1e6} MB for one upload.`]);
    return Promise.resolve(null);
  }
  return change("POST", "/files", form, { table });
}

export function changeSettings(edit) {
  return change("PUT", "/settings", () => {
    const settings = structuredClone(state.project.settings);
    edit(settings);
    return settings;
  });
}
