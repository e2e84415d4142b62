// Starting and deleting projects.

import { tr } from "../lib/i18n.js";
import { request } from "../state/api.js";
import { showStatus } from "../state/feedback.js";
import { followAddress } from "../state/routing.js";
import { state } from "../state/store.js";
import { uploadFiles } from "./uploads.js";

export const LONGEST_NAME = 100;

export const startExample = () => startProject({ name: tr("Example: a synthetic seaside day"), example: true });

/** @param {string} like the id of the project whose routes, guides and answers to take */
export const startNextDay = (like) => startProject({ name: tr("New day"), like });

/** @param {File[]} files */
export function startFromFiles(files) {
  const name = files[0].name.replace(/\.\w+$/, "").slice(0, LONGEST_NAME);
  return startProject({ name: name || tr("Untitled plan") }, files);
}

/** @param {Api.Body<"post", "/api/projects">} body @param {File[]} files */
async function startProject(body, files = []) {
  const project = await request("post", "/api/projects", { body });
  Object.assign(state, { project, board: null, date: null, tab: "data" });
  if (files.length) await uploadFiles(files);
  location.hash = `${project.id}/data`;
}

/** @param {string} id @param {string} name */
export async function deleteProject(id, name) {
  if (!confirm(tr("Delete “{name}”, with its files and plans? This cannot be undone.", { name }))) return;
  await request("delete", "/api/projects/{id}", { path: { id } });
  showStatus(tr("Deleted “{name}”.", { name }));
  followAddress();
}
