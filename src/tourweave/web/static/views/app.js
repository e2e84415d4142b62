// The whole window: the header, the page of the current tab, and what lies over them.

import { stopJob } from "../workflows/jobs.js";
import { el } from "../lib/element.js";
import { tr } from "../lib/i18n.js";
import { showProblems } from "../state/feedback.js";
import { currentTab } from "../state/routing.js";
import { state } from "../state/store.js";
import { h } from "../vendor/preact.js";
import { Memo, button } from "../widgets/controls.js";
import { Dialog, problemLines } from "../widgets/dialog.js";
import { BoardPage } from "./board.js";
import { Header } from "./header.js";
import { Panel } from "./panel.js";

/** @type {Record<string, () => Children>} */
const pages = { board: BoardPage };

/** The other tabs' scripts are fetched apart, so that a board does not wait for them. */
export async function loadOtherPages() {
  const [home, data, week, guides, advice] = await Promise.all([
    import("./home.js").then((module) => module.HomePage),
    import("./data.js").then((module) => module.DataPage),
    import("./week.js").then((module) => module.WeekPage),
    import("./timeline.js").then((module) => module.TimelinePage),
    import("./advice.js").then((module) => module.AdvicePage),
  ]);
  Object.assign(pages, { home, data, week, guides, advice });
}

/**
 * The header and the page are rendered again only when `pageVersion` changes.
 * @param {{pageVersion: number}} props
 */
export function App({ pageVersion }) {
  return [
    h(Memo, { inputs: [pageVersion], content: () => h(Header, {}) }),
    h(JobBar, {}),
    h(Memo, { inputs: [pageVersion], content: page }),
    h(Panel, {}),
    h(Feedback, {}),
    state.dialogs.map((dialog) => h(Dialog, { key: dialog.id, ...dialog })),
  ];
}

function page() {
  const tab = currentTab();
  return el("main", { id: "page", class: tab }, tab in pages && h(pages[tab], { key: state.project?.id }));
}

function JobBar() {
  if (state.progress === null) return null;
  return el("section.job", { id: "job", "aria-label": tr("Planning under way") }, [
    el("span.spinner"),
    el("span", {}, state.progress),
    button(tr("Stop and keep the best"), stopJob),
  ]);
}

// Both regions are always there, because a screen reader announces only changes within them.
function Feedback() {
  const { problems, status } = state;
  const alert = problems.length > 0 && [problemLines(problems), button(tr("Close"), () => showProblems([]))];
  return el("div.messages", {}, [
    el("div", { id: "alert", role: "alert" }, alert),
    el("div", { id: "status", role: "status" }, status && el("p", { key: status.id }, status.text)),
  ]);
}
