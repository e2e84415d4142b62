// What the page knows. An action changes it and then calls `redraw`, which renders at once.

/**
 * @typedef {{kind: "party", id: string, detail: Api.PartyDetail, isExplaining?: boolean}} PartyPanel
 * @typedef {{kind: "group", id: string, detail: Api.GroupDetail}} GroupPanel
 * @typedef {{id: string, title: string, content: Children, problems: string[], dismiss: () => void}} Dialog
 */

export const state = {
  projectList: /** @type {Api.ProjectList | null} */ (null),
  project: /** @type {Api.Project | null} */ (null),
  board: /** @type {Api.Board | null} */ (null),
  date: /** @type {string | null} */ (null),
  tab: "data",
  /** On a large day, the departures whose groups are shown, each with the index of a group to show. */
  unfolded: /** @type {Map<string, number>} */ (new Map()),
  /** The key of the party or group that is selected or dragged, and the moves to mark on the board. */
  highlight: /** @type {{key: string, moves: Api.Move[]} | null} */ (null),

  // These lie over the page.
  panel: /** @type {PartyPanel | GroupPanel | null} */ (null),
  dialogs: /** @type {Dialog[]} */ ([]),
  progress: /** @type {string | null} */ (null),
  /** A new `id` has a screen reader announce the same text again. */
  status: /** @type {{id: number, text: string} | null} */ (null),
  problems: /** @type {string[]} */ ([]),
};

/** For code that runs only while a project is open. Throws otherwise. */
export function currentProject() {
  if (!state.project) throw new TypeError("state.project");
  return state.project;
}

/** For code that runs only while the project has a plan. Throws otherwise. */
export function currentBoard() {
  if (!state.board) throw new TypeError("state.board");
  return state.board;
}

/** @type {(includesPage: boolean) => void} */
let renderer = () => {};

/** @param {typeof renderer} render */
export function setRenderer(render) {
  renderer = render;
}

export const redraw = () => renderer(true);

/** Leaves the page itself alone, so that a control whose change is still being saved is not set back. */
export const redrawOverlays = () => renderer(false);
