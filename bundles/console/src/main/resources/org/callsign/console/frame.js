/** What stands around every page: navigation, the server's state, and signing in. */
/** @import { Status } from "./types.js" */
import { token } from "./api.js";
import { h } from "./dom.js";
import { refresh } from "./place.js";
import { button, field, form } from "./widgets.js";
import { badge, number, quiet, spelt } from "./words.js";

export const settings = { paused: false };

/** @param {string[]} sections @param {string} current @param {Status | null} status none if the server is silent */
export function header(sections, current, status) {
  const links = sections.map((name) =>
    h("a", { href: `#/${name}`, "aria-current": name === current && "page" }, spelt(name || "overview")),
  );
  const pause = () => {
    settings.paused = !settings.paused;
    refresh();
  };
  const signOut = () => {
    token.forget();
    refresh();
  };
  return [
    h("button.skip", { onclick: () => document.querySelector("main")?.focus() }, "Skip to content"),
    brand(),
    h("nav", { "aria-label": "Sections" }, links),
    quiet(status?.domain),
    badge(status?.status ?? "unreachable"),
    h("button", { "aria-pressed": String(settings.paused), onclick: pause }, "Pause"),
    button("Sign out", signOut),
  ];
}

function brand() {
  return h("b.brand", {}, h("img", { src: "icon.svg", alt: "", width: "24", height: "24" }), "Callsign");
}

/** @param {Status | null} status @param {string} failure why the page could not be read */
export function alerts(status, failure) {
  const emergencies = status?.counts?.emergencies ?? 0;
  const urgent = `${number(emergencies)} ${emergencies === 1 ? "group is" : "groups are"} in an emergency or in imminent peril`;
  const pairs = status?.counts?.privateEmergencies ?? 0;
  const urgentPairs = `${number(pairs)} ${pairs === 1 ? "pair of users is" : "pairs of users are"} in a private emergency`;
  return [
    emergencies > 0 && h("a.bad.loud", { href: "#/" }, urgent),
    pairs > 0 && h("a.bad.loud", { href: "#/" }, urgentPairs),
    failure && h("p.bad", {}, failure),
    settings.paused && h("p.warning", {}, "Paused: this page is not being updated."),
    status?.faults.map(({ part, message }) => h("p.warning", {}, h("b", {}, `${spelt(part)}: `), message)),
  ];
}

/** @param {string} failure */
export function signIn(failure) {
  const submit = (/** @type {Record<string, string>} */ values) => {
    // No header can carry other characters, so they are made to fail as any wrong token does.
    token.set(values.token.replace(/[^ -~]/g, "?"));
    refresh();
  };
  return h(
    "div.card.sign-in",
    {},
    form(
      submit,
      h("h1", {}, brand()),
      field("Token", "token", { type: "password", required: true }),
      quiet("It is in data/admin.token in the server's home, unless site.yaml gives one."),
      h("p.failure", { role: "alert" }, failure),
      h("button.primary", {}, "Sign in"),
    ),
  );
}
