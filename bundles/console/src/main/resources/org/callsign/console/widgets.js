/** @import { Child } from "./dom.js" */
/** @import { Page } from "./types.js" */
import { h } from "./dom.js";
import { change, here } from "./place.js";
import { number } from "./words.js";

/** @param {Child} title @param {Child[]} tools */
export function heading(title, ...tools) {
  return h("div.heading", {}, h("h1", {}, title), tools);
}

/** @param {string} title @param {Child} content @param {Child[]} tools */
export function section(title, content, ...tools) {
  return h("section", {}, h("div.heading", {}, h("h2", {}, title), tools), content);
}

/** @param {string} text */
export function empty(text) {
  return h("p.empty", {}, text);
}

/** @param {Record<string, Child>} values those that are false or null are left out */
export function facts(values) {
  const given = Object.entries(values).filter(([, value]) => value !== false && value !== null);
  return h(
    "dl.card",
    {},
    given.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value))),
  );
}

/**
 * @template T
 * @param {T[]} items
 * @param {Record<string, (item: T) => Child>} columns by their titles; `Actions` stands to the right
 * @param {string} nothing what to say if there are no items
 */
export function table(items, columns, nothing) {
  if (items.length === 0) return empty(here().options.q ? "Nothing matches the search." : nothing);
  const all = Object.entries(columns);
  /** @param {string} title */
  const kind = (title) => (title === "Actions" ? ".actions" : "");
  const titles = all.map(([title]) => h(`th${kind(title)}`, { scope: "col" }, title));
  const rows = items.map((item) => h("tr", {}, ...all.map(([title, cell]) => h(`td${kind(title)}`, {}, cell(item)))));
  return h("div.card.scrolls", {}, h("table", {}, h("thead", {}, h("tr", {}, titles)), h("tbody", {}, rows)));
}

/** @param {string} label @param {() => void} onclick */
export function button(label, onclick) {
  return h("button", { type: "button", onclick }, label);
}

/** @param {string} label */
export function search(label) {
  return h("input", {
    type: "search",
    "aria-label": label,
    "aria-keyshortcuts": "/",
    placeholder: `${label}  ( / )`,
    value: here().options.q ?? "",
    oninput: (event) => change({ q: /** @type {HTMLInputElement} */ (event.target).value, offset: "" }),
  });
}

/** A filter that is on or off. @param {string} label @param {string} option */
export function toggle(label, option, value = "true") {
  const on = here().options[option] === value;
  return h(
    "button",
    { "aria-pressed": String(on), onclick: () => change({ [option]: on ? "" : value, offset: "" }) },
    label,
  );
}

/** @param {Page<unknown>} page */
export function pager({ items, total, offset, limit }, back = "Previous", on = "Next") {
  /** @param {string} label @param {number} to @param {boolean} possible */
  const step = (label, to, possible) =>
    h(
      "button",
      { "aria-disabled": String(!possible), onclick: () => possible && change({ offset: String(to) }) },
      label,
    );
  const range = items.length === 0 ? "None" : `${number(offset + 1)}–${number(offset + items.length)}`;
  return (
    (offset > 0 || total > limit) &&
    h(
      "nav.pager",
      { "aria-label": "Pages" },
      `${range} of ${number(total)}`,
      step(back, Math.max(0, offset - limit), offset > 0),
      step(on, offset + limit, offset + limit < total),
    )
  );
}

/** @param {string} label @param {string} name @param {import("./dom.js").Attributes} [attributes] */
export function field(label, name, attributes = {}) {
  return h("label", {}, label, h("input", { name, autocomplete: "off", spellcheck: "false", ...attributes }));
}

/** A form that stays on the page. @param {(values: Record<string, string>) => void} submit @param {Child[]} content */
export function form(submit, ...content) {
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    const values = new FormData(/** @type {HTMLFormElement} */ (event.target));
    submit(Object.fromEntries([...values].map(([name, value]) => [name, String(value).trim()])));
  };
  return h("form", { onsubmit }, content);
}
