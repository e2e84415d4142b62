// Requests to the server. Their paths, parameters, bodies and replies are checked against its schema.

import { tr } from "../lib/i18n.js";

/** The server refused a request. A `status` of 0 means that it did not reply. */
export class ApiError extends Error {
  /** @param {number} status @param {string[]} problems */
  constructor(status, problems) {
    super(problems.join(" "));
    this.status = status;
    this.problems = problems;
  }
}

/**
 * @template {Api.Method} M
 * @template P
 * @typedef {{path?: Api.Parameters<M, P, "path">, query?: Api.Parameters<M, P, "query">, body?: Api.Body<M, P>}} Inputs
 */

/**
 * Gives the reply's JSON, or throws an ApiError.
 * @type {<M extends Api.Method, P extends Api.Path<M>>(method: M, route: P, inputs?: Inputs<M, P>) =>
 *   Promise<Api.Reply<M, P>>}
 */
export const request = send;

/**
 * The address of something to download.
 * @type {<P extends Api.Path<"get">>(route: P, inputs?: Inputs<"get", P>) => string}
 */
export const urlOf = buildUrl;

/**
 * `request` without its types, for wrappers that have types of their own.
 * @param {string} method
 * @param {string} route
 * @param {any} inputs
 * @returns {Promise<any>}
 */
export async function send(method, route, inputs = {}) {
  const { body } = inputs;
  const isJson = body !== undefined && !(body instanceof FormData);
  const response = await fetch(buildUrl(route, inputs), {
    method: method.toUpperCase(),
    headers: isJson ? { "Content-Type": "application/json" } : {},
    body: isJson ? JSON.stringify(body) : body,
  }).catch(() => null);
  if (!response) throw new ApiError(0, [tr("Tourweave does not answer. Is it still running?")]);
  const reply = await response.json().catch(() => null);
  if (response.ok) return reply;
  /** @type {Api.Refusal | null} */
  const refusal = reply;
  throw new ApiError(response.status, refusal?.problems ?? [tr("That failed. Your earlier work is unchanged.")]);
}

/** @param {string} route @param {any} inputs */
function buildUrl(route, { path = {}, query = {} } = {}) {
  const url = route.replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(path[name]));
  const pairs = Object.entries(query).flatMap(([name, value]) => [value ?? []].flat().map((each) => [name, each]));
  return pairs.length ? `${url}?${new URLSearchParams(pairs)}` : url;
}
