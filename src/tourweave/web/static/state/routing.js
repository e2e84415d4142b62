// Which page is shown. The address holds the project, the tab and the date, so a refresh keeps them.

import { setLanguage, tr } from "../lib/i18n.js";
import { ApiError, request } from "./api.js";
import { showProblems } from "./feedback.js";
import { loadProject } from "./project.js";
import { currentProject, redraw, state } from "./store.js";

/** Stands in the address for the bookings that have no date. */
export const NO_DATE = "none";

/** @param {string} tab @param {string | null} date */
export const linkTo = (tab, date = state.date) => `#${encodeURIComponent(currentProject().id)}/${tab}/${date ?? ""}`;

/**
 * The labels of the tabs that the open project has.
 * @returns {Record<string, string>}
 */
export function tabs() {
  const { board, project } = state;
  if (!board) return { data: tr("Data") };
  const hasGuides = board.guides != null;
  return {
    data: tr("Data"),
    ...(board.dates.length > 1 && { week: board.dates.length > 7 ? tr("Dates") : tr("Week") }),
    board: tr("Board"),
    ...((hasGuides || project?.tables.resources) && { guides: hasGuides ? tr("Guides") : tr("Vehicles") }),
    advice: tr("Advice"),
  };
}

export function currentTab() {
  if (!state.project) return "home";
  if (Object.hasOwn(tabs(), state.tab)) return state.tab;
  return state.board ? "board" : "data";
}

/**
 * Changes the tab and the address, without redrawing.
 * @param {string} tab
 */
export function setTab(tab) {
  state.tab = tab;
  history.pushState(null, "", linkTo(tab));
}

/** Loads and shows what the address names. */
export async function followAddress() {
  const [id, tab = "data", date = ""] = location.hash.slice(1).split("/").map(decodeURIComponent);
  const isLoaded = state.project?.id === id && (!date || date === (state.date ?? NO_DATE));
  state.tab = tab;
  try {
    if (!id || !state.projectList)
      [state.projectList] = await Promise.all([request("get", "/api/projects"), loadLanguage()]);
    if (!id) Object.assign(state, { project: null, board: null, date: null });
    else if (!isLoaded) {
      state.date = date && date !== NO_DATE ? date : null;
      if (state.project?.id !== id) state.unfolded.clear();
      await loadProject(id);
    }
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    showProblems(error.problems);
    if (error.status && id) location.hash = "";
  }
  redraw();
}

// Without its translations the page still works, in English.
const loadLanguage = () =>
  request("get", "/api/messages")
    .then(setLanguage)
    .catch(() => {});
