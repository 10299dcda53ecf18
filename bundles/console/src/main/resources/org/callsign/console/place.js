/** Where the operator is. It all lives in the URL's fragment, so that any page can be bookmarked or sent on. */
/** @import { Texts } from "./types.js" */
import { query } from "./api.js";

/** @typedef {{ section: string, id: string, options: Texts }} Place */

/** @returns {Place} */
export function here() {
  const [route, search] = location.hash.slice(2).split("?");
  const [section, id = ""] = route.split("/");
  return { section, id: decode(id), options: Object.fromEntries(new URLSearchParams(search)) };
}

/** The address of this page with some options changed. @param {Texts} changes */
export function changed(changes) {
  return (location.hash.split("?")[0] || "#/") + query({ ...here().options, ...changes });
}

/** Changes options without a new entry in the history. @param {Texts} changes */
export function change(changes) {
  location.replace(changed(changes));
}

/** Has the page read again now. */
export function refresh() {
  dispatchEvent(new Event("refresh"));
}

/** The options that a list passes on to the API. @param {Place} place @param {string[]} filters */
export function paging(place, ...filters) {
  return Object.fromEntries(["q", "offset", ...filters].map((name) => [name, place.options[name] ?? ""]));
}

/** @param {string} text */
function decode(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
