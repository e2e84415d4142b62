// Reading and changing the open project.

import { tr } from "../lib/i18n.js";
import { ApiError, request, send } from "./api.js";
import { showProblems, showStatus } from "./feedback.js";
import { currentProject, redraw, state } from "./store.js";

/**
 * A GET within the open project. It is about the date that is shown, unless `query` names another.
 * @template {Api.ProjectPath<"get">} P
 * @param {P} route what follows the project's own path
 * @param {Api.ProjectQuery<"get", P>} [query]
 * @returns {Promise<Api.ProjectReply<"get", P>>}
 */
export function get(route, query) {
  const inputs = { path: { id: currentProject().id }, query: { date: state.date, ...query } };
  return send("get", `/api/projects/{id}${route}`, inputs);
}

/** @type {Map<string, {question: string, revision?: number, reply?: any}>} */
const cache = new Map();

/**
 * `get` for use while rendering. It gives the latest reply, if there is one yet.
 * If the project has changed since, it asks again and redraws.
 * @template {Api.ProjectPath<"get">} P
 * @param {P} route
 * @param {Api.ProjectQuery<"get", P>} [query]
 * @returns {Api.ProjectReply<"get", P> | undefined}
 */
export function getCached(route, query) {
  const { id, revision } = currentProject();
  const question = JSON.stringify([id, state.date, query]);
  const earlier = cache.get(route);
  const entry = earlier?.question === question ? earlier : { question };
  cache.set(route, entry);
  if (entry.revision !== revision) {
    entry.revision = revision;
    get(route, query).then((reply) => {
      if (entry.revision === revision) entry.reply = reply;
      redraw();
    });
  }
  return entry.reply;
}

/** On a large day, the board holds only the departures that are unfolded. */
const viewOptions = () => ({ brief: true, unfold: [...state.unfolded].map(([lane, first]) => `${first}:${lane}`) });

export async function reloadBoard() {
  const { revision } = currentProject();
  const board = await get("/board", viewOptions());
  if (state.project?.id === board.id && state.project.revision === revision) state.board = board;
  redraw();
}

/**
 * Opens a project, or fetches the open one again. It does not redraw.
 * @param {string} id
 */
export async function loadProject(id) {
  await setProject(await request("get", "/api/projects/{id}", { path: { id } }));
}

/** @param {Api.Project} project */
async function setProject(project) {
  const fetchBoard = (/** @type {string | null} */ date) =>
    request("get", "/api/projects/{id}/board", { path: { id: project.id }, query: { date, ...viewOptions() } });
  // The plan may no longer have the date that was shown.
  const board = project.has_plan ? await fetchBoard(state.date).catch(() => fetchBoard(null)) : null;
  // The board may be of a later revision. Keeping the earlier one is safe: at worst the next change is refused.
  Object.assign(state, { project, board, date: board?.date ?? null });
}

/** @param {Api.Board} board */
function setBoard(board) {
  const { revision, undoable, redoable, is_stale, conflicts } = board;
  Object.assign(state, { board, date: board.date });
  Object.assign(currentProject(), { revision, undoable, redoable, is_stale, conflicts });
}

/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/**
 * Changes the open project and redraws. Gives the reply, or shows the problems and gives null.
 * Changes are sent one at a time, because each must quote the revision that the one before it gave.
 * @template {Api.Method} M
 * @template {Api.ProjectPath<M>} P
 * @param {M} method
 * @param {P} route what follows the project's own path
 * @param {Api.ProjectBody<M, P> | (() => Api.ProjectBody<M, P>)} [body] A function is called when its turn comes.
 * @param {{path?: Omit<Api.Parameters<M, Api.InProject<P>, "path">, "id">, query?: Api.ProjectQuery<M, P>}} [inputs]
 * @returns {Promise<Api.ProjectReply<M, P> | null>}
 */
export function change(method, route, body, { path, query } = {}) {
  const { id } = currentProject();
  const run = async () => {
    if (state.project?.id !== id) return null;
    const { date } = state;
    try {
      const reply = await send(method, `/api/projects/{id}${route}`, {
        path: { id, ...path },
        query: { ...query, ...viewOptions(), revision: state.project.revision },
        body: body instanceof Function ? body() : body,
      });
      showProblems([]);
      await takeReply(reply);
      return reply;
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      showProblems(await recover(id, error));
      return null;
    } finally {
      if (state.project?.id === id && state.date !== date) putDateInAddress();
      redraw();
    }
  };
  const result = queue.then(run, run);
  queue = result;
  return result;
}

/** @param {Api.Board | Api.Project | Api.Job} reply */
async function takeReply(reply) {
  if ("routes" in reply) setBoard(reply);
  else if ("tables" in reply) await setProject(reply);
}

/**
 * Brings the page up to date after a change has failed, and gives what to tell the user.
 * @param {string} id
 * @param {ApiError} error
 */
async function recover(id, { status, problems }) {
  if (status === 0) return [await outcomeWithoutReply(id)];
  if (status !== 409) return problems;
  await loadProject(id).catch(() => {});
  return [...problems, tr("The page now shows the latest version.")];
}

/**
 * Either the change or only its reply was lost. The stored project shows which.
 * @param {string} id
 */
async function outcomeWithoutReply(id) {
  const before = currentProject().revision;
  try {
    await loadProject(id);
  } catch {
    return tr(
      "Tourweave does not answer, so it is not known whether this was saved. Once it is running, reload the page to see.",
    );
  }
  const { job, revision, undoable: step } = currentProject();
  if (job?.running) return tr("The reply was lost, but planning has begun.");
  if (revision === before) return tr("This did not reach Tourweave, and was not saved. Try again.");
  if (!step) return tr("The reply was lost. The page now shows what is saved.");
  return tr("The reply was lost. The page now shows what is saved, and the last step is: {step}.", { step });
}

// A change may take the board to another date. If the address kept the old one, choosing that again would do nothing.
function putDateInAddress() {
  const [id, tab] = location.hash.split("/");
  if (tab) history.replaceState(null, "", `${id}/${tab}/${state.date ?? ""}`);
}

/**
 * A change to the date that is shown.
 * @template {Api.Method} M
 * @template {Api.ProjectPath<M>} P
 * @param {M} method
 * @param {P} route
 * @param {Api.ProjectBody<M, P> & object} body
 */
export const changeDay = (method, route, body) => change(method, route, { date: state.date, ...body });

/** @param {(settings: Api.Settings) => unknown} edit is given a copy of the latest settings to alter */
export function changeSettings(edit) {
  return change("put", "/settings", () => {
    const settings = structuredClone(currentProject().settings);
    edit(settings);
    return settings;
  });
}

export async function undo() {
  const step = state.project?.undoable;
  if (step && (await change("post", "/undo"))) showStatus(tr("Undone: {step}.", { step }));
}

export async function redo() {
  const step = state.project?.redoable;
  if (step && (await change("post", "/redo"))) showStatus(tr("Done again: {step}.", { step }));
}

export const canPlan = () => currentProject().is_ready && !currentProject().doubts.length;

/**
 * Such as "Tue 1 Jun 2027". A date that the plan lacks is left as it is written.
 * @param {string | null} date
 */
export const dateName = (date) => state.board?.date_names.find(([each]) => each === date)?.[1] ?? date;

/** @param {string} field */
export const fieldTitle = (field) => state.projectList?.field_titles[field] ?? field;
