/** Reads the page that the URL names, once a second, and shows what has changed. */
/** @import { Child } from "./dom.js" */
/** @import { Place } from "./place.js" */
/** @import { Status } from "./types.js" */
import { get, reason, Refusal, token } from "./api.js";
import { h, patch } from "./dom.js";
import { alerts, header, settings, signIn } from "./frame.js";
import { here } from "./place.js";
import { alias, aliases } from "./views/aliases.js";
import { call, calls } from "./views/calls.js";
import { decisions } from "./views/decisions.js";
import { group, groups } from "./views/groups.js";
import { messages } from "./views/messages.js";
import { overview } from "./views/overview.js";
import { policies } from "./views/policies.js";
import { user, users } from "./views/users.js";
import { empty } from "./widgets.js";
import { setDomain, spelt } from "./words.js";

const PERIOD_MS = 1000;

/** A page that is slow to read is read less often, so that watching a busy server adds little to its load. */
const REST_PER_READING = 10;
const LONGEST_REST_MS = 5000;

/** @typedef {(place: Place, status: Status) => Promise<Child>} View */

/** Each section's list, and its page for one item. @type {Map<string, View[]>} */
const SECTIONS = new Map([
  ["", [overview]],
  ["calls", [calls, call]],
  ["users", [users, user]],
  ["groups", [groups, group]],
  ["aliases", [aliases, alias]],
  ["policies", [policies]],
  ["decisions", [decisions]],
  ["messages", [messages]],
]);

const [top, notices, main] = ["header", "alerts", "main"].map(
  (id) => /** @type {HTMLElement} */ (document.getElementById(id)),
);

let timer = 0;
let reading = false;
let again = false;
let shown = "";

/** One reading at a time, however fast the operator types. */
async function update() {
  clearTimeout(timer);
  again = reading;
  if (reading) return;
  reading = true;
  const began = performance.now();
  try {
    await (token.get() === null ? askForToken("") : read(here()));
  } finally {
    reading = false;
  }
  const rest = Math.min(LONGEST_REST_MS, Math.max(PERIOD_MS, REST_PER_READING * (performance.now() - began)));
  if (again) update();
  else if (token.get() !== null && !settings.paused && !document.hidden) timer = setTimeout(update, rest);
}

/** @param {Place} place */
async function read(place) {
  const key = `${place.section}/${place.id}`;
  /** @type {Status | null} */
  let status = null;
  let failure = "";
  try {
    status = /** @type {Status} */ (await get("status"));
    setDomain(status.domain ?? "");
    const view = SECTIONS.get(place.section)?.[place.id ? 1 : 0];
    show(key, view ? await view(place, status) : empty("There is no such page."));
  } catch (error) {
    if (error instanceof Refusal && error.status === 401) return askForToken("The server refused that token.");
    if (error instanceof Refusal && error.status < 500) show(key, empty(reason(error)));
    else failure = `${reason(error)} What is shown may be out of date.`;
  }
  main.classList.toggle("stale", failure !== "");
  document.title = `${spelt(place.section || "overview")} · Callsign`;
  patch(top, header([...SECTIONS.keys()], place.section, status));
  patch(notices, alerts(status, failure));
}

/** @param {string} key which page it is @param {Child} content */
function show(key, content) {
  patch(main, h("div", { "data-key": key }, content));
  if (key !== shown) {
    scrollTo(0, 0);
    main.focus({ preventScroll: true });
  }
  shown = key;
}

/** @param {string} failure */
function askForToken(failure) {
  token.forget();
  patch(top, []);
  patch(notices, []);
  main.classList.remove("stale");
  show("", signIn(failure));
  main.querySelector("input")?.select();
}

addEventListener("hashchange", update);
addEventListener("refresh", update);
document.addEventListener("visibilitychange", () => settings.paused || update());
addEventListener("keydown", (event) => {
  const box = main.querySelector("input[type=search]");
  if (event.key === "/" && box instanceof HTMLInputElement && !(event.target instanceof HTMLInputElement)) {
    event.preventDefault();
    box.select();
  }
});
update();
