/** @import { Place } from "../place.js" */
/** @import { Decision, Page, Point, Policy, Texts } from "../types.js" */
import { get, reason, send } from "../api.js";
import { h } from "../dom.js";
import { rollBack } from "../orders.js";
import { change, paging, refresh } from "../place.js";
import { field, form, heading, pager, section, table } from "../widgets.js";
import { badge, commas, quiet } from "../words.js";
import { decisionTable } from "./decisions.js";

/** The answer to the last question that was explained, or why there is none. @type {Decision | string} */
let explained = "";

/** @param {Place} place */
export async function policies(place) {
  /** @type {[Page<Policy>, Page<Point>]} */
  const [page, points] = await Promise.all([get("policies", paging(place)), get("policies/points")]);
  const point = points.items.find(({ name }) => name === place.options.point) ?? points.items[0];
  return [
    heading("Policies"),
    table(
      page.items,
      {
        File: (policy) => [policy.name, h("div.failure", {}, policy.error)],
        State: ({ state, error }) => [
          badge(state),
          error && state !== "failed" && h("div.quiet", {}, "as it was before"),
        ],
        Version: (policy) => quiet(policy.version),
        "Answers at": (policy) => commas(policy.points),
        Actions: (policy) => policy.canRollBack && rollBack(policy.name),
      },
      "No policy is deployed, so the site's own permissions decide. Copy a jar into deploy/ to add one.",
    ),
    pager(page),
    section("Explain a decision", [
      h("div.card.explain", {}, question(points.items, point)),
      h(
        "div",
        { role: "status" },
        typeof explained === "string" ? h("p.failure", {}, explained) : decisionTable([explained]),
      ),
    ]),
  ];
}

/** @param {Point[]} points @param {Point} point */
function question(points, point) {
  /** @param {Texts} values */
  const ask = async (values) => {
    const facts = Object.fromEntries(Object.entries(values).filter(([, value]) => value));
    explained = await send("POST", "policies/explain", { point: point.name, facts }).catch(reason);
    refresh();
  };
  /** @param {Event} event */
  const oninput = (event) => change({ point: /** @type {HTMLSelectElement} */ (event.target).value });
  const choices = points.map(({ name }) => h("option", { selected: name === point.name }, name));
  return form(
    ask,
    quiet("Asks the policies in force, without acting on the answer. Give IDs as whole URIs."),
    h("label", {}, "Policy point", h("select", { oninput }, choices)),
    h("div.fields", { "data-key": point.name }, ...point.facts.map((fact) => field(fact, fact))),
    h("button.primary", {}, "Explain"),
  );
}
