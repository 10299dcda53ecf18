/** Names, numbers and times as the operator reads them. */
/** @import { Child } from "./dom.js" */
/** @import { Texts } from "./types.js" */
import { path } from "./api.js";
import { h } from "./dom.js";

/** @type {Texts} */
const TONES = {
  up: "good",
  allow: "good",
  "in-force": "good",
  "logged-on": "good",
  degraded: "warning",
  starting: "warning",
  "imminent-peril": "warning",
  down: "bad",
  unreachable: "bad",
  deny: "bad",
  failed: "bad",
  emergency: "bad",
};

let ownDomain = "";

/** @param {string} domain */
export function setDomain(domain) {
  ownDomain = `@${domain}`;
}

/** An ID without its scheme, and without the server's own domain. @param {string} id */
export function short(id) {
  const bare = id.replace(/^sip:/, "");
  return ownDomain && bare.endsWith(ownDomain) ? bare.slice(0, -ownDomain.length) : bare;
}

/** The ID that a short name stands for. @param {string} name */
export function full(name) {
  return /^(sips?|tel):/i.test(name) ? name : `sip:${name}${name.includes("@") ? "" : ownDomain}`;
}

/** @param {"users" | "groups" | "aliases"} section @param {string} id */
export function link(section, id) {
  return h("a", { href: path`#/${section}/${id}`, title: id }, h("bdi", {}, short(id)));
}

/** One of the API's words, such as `first-to-answer`. @param {string} word */
export function spelt(word) {
  return word.charAt(0).toUpperCase() + word.slice(1).replaceAll("-", " ");
}

/** @param {string} word */
export function badge(word) {
  return h(`span.badge.${TONES[word] ?? "plain"}`, {}, /^[a-z-]+$/.test(word) ? spelt(word) : word);
}

/** @param {Child} content */
export function quiet(content) {
  return h("span.quiet", {}, content);
}

/** @param {Child[]} items */
export function commas(items) {
  return items.length === 0 ? quiet("–") : items.map((item, place) => [place > 0 && ", ", item]);
}

/** @param {Texts} values */
export function pairs(values) {
  return h(
    "span.pairs",
    {},
    Object.entries(values).map(([name, value]) => h("span", {}, quiet(`${name} `), h("bdi", {}, value))),
  );
}

/** @param {number} value */
export function number(value) {
  return value.toLocaleString("en-GB");
}

const CLOCK = new Intl.DateTimeFormat("en-GB", {
  hour: "2-digit",
  minute: "2-digit",
  second: "2-digit",
  fractionalSecondDigits: 3,
});

/** @param {string} instant */
export function time(instant) {
  return h("time", { datetime: instant, title: instant }, CLOCK.format(new Date(instant)));
}

/** How long ago, as minutes and seconds. @param {string} instant */
export function since(instant) {
  const seconds = Math.max(0, Math.floor((Date.now() - Date.parse(instant)) / 1000));
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}
