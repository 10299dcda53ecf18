/** @import { Place } from "../place.js" */
/** @import { Answer, Decision, Page } from "../types.js" */
import { get } from "../api.js";
import { h } from "../dom.js";
import { paging } from "../place.js";
import { heading, pager, search, table, toggle } from "../widgets.js";
import { badge, number, pairs, quiet, short, time } from "../words.js";

/** @param {Answer} answer */
function said({ policy, version, shadow, answer, reason, micros }) {
  const about = `${policy.split(".").at(-1)}${shadow ? " (shadow)" : ""}, ${number(micros)} µs`;
  return h("div", {}, answer, reason && `: ${reason}`, h("div.quiet", { title: `${policy} ${version}` }, about));
}

/** @param {Decision} decision */
function asked({ question }) {
  const given = Object.entries(question).filter(([name, value]) => value && name !== "time");
  return pairs(Object.fromEntries(given.map(([name, value]) => [name, value.split(/, ?/).map(short).join(", ")])));
}

/** @param {Decision[]} items */
export function decisionTable(items) {
  return table(
    items,
    {
      Time: (decision) => time(decision.time),
      Point: (decision) => h("span.whole", {}, decision.point),
      Question: asked,
      Answers: ({ answers }) => (answers.length > 0 ? answers.map(said) : quiet("No policy answers at this point")),
      Outcome: ({ outcome, shadowOutcome }) => [
        badge(outcome),
        shadowOutcome && h("div.quiet", {}, `in shadow: ${shadowOutcome}`),
      ],
    },
    "No decisions to show. A question is logged when a policy hears it.",
  );
}

/** @param {Place} place */
export async function decisions(place) {
  /** @type {Page<Decision>} */
  const page = await get("decisions", paging(place, "outcome"));
  return [
    heading(["Decisions ", quiet(number(page.total))], search("Search decisions"), toggle("Denied", "outcome", "deny")),
    decisionTable(page.items),
    pager(page, "Later", "Earlier"),
  ];
}
