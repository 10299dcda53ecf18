/** @import { Texts } from "./types.js" */

const TOKEN = "callsign-token";
const PATIENCE_MS = 30_000;

/** The server's refusal, in its own words. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** The token lasts as long as the tab. */
export const token = {
  get: () => sessionStorage.getItem(TOKEN),
  /** @param {string} text */
  set: (text) => sessionStorage.setItem(TOKEN, text),
  forget: () => sessionStorage.removeItem(TOKEN),
};

/**
 * A template tag for paths, which keeps each value within its segment.
 * @param {TemplateStringsArray} parts @param {(string | number)[]} values
 */
export function path(parts, ...values) {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

/** A query string, without the empty values. @param {Texts} values */
export function query(values) {
  const text = new URLSearchParams(Object.entries(values).filter(([, value]) => value)).toString();
  return text && `?${text}`;
}

/**
 * @template T
 * @param {string} method @param {string} route @param {object} [body]
 * @returns {Promise<T>}
 */
export async function send(method, route, body) {
  const response = await fetch(`api/v1/${route}`, {
    method,
    headers: { Authorization: `Bearer ${token.get()}`, "Content-Type": "application/json" },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  const answer = response.status === 204 ? null : await response.json();
  if (!response.ok) throw new Refusal(response.status, answer.error);
  return answer;
}

/**
 * @template T
 * @param {string} route @param {Texts} [options]
 * @returns {Promise<T>}
 */
export function get(route, options = {}) {
  return send("GET", route + query(options));
}

/** For `catch`, where a thing may have gone. @param {unknown} error */
export function gone(error) {
  if (error instanceof Refusal && error.status === 404) return null;
  throw error;
}

/** A sentence for the operator. @param {unknown} error */
export function reason(error) {
  if (!(error instanceof Refusal)) return "The server does not answer.";
  return `${error.message.charAt(0).toUpperCase()}${error.message.slice(1)}.`;
}
