/** @import { Place } from "../place.js" */
/** @import { Alias, Call, Emergency, Page, PrivateEmergency, Status } from "../types.js" */
import { get } from "../api.js";
import { h } from "../dom.js";
import { cancelEmergency, cancelPrivateEmergency } from "../orders.js";
import { empty, heading, section, table } from "../widgets.js";
import { badge, link, number, quiet } from "../words.js";
import { holders } from "./aliases.js";
import { cards } from "./calls.js";

/** @param {string} href @param {number} value @param {string} one @param {string} [many] */
function tile(href, value, one, many = one) {
  return h("a.tile.card", { href }, h("b", {}, number(value)), quiet(value === 1 ? one : many));
}

/** @param {Page<unknown>} page @param {string} href */
function rest({ total, items }, href) {
  return total > items.length && h("a", { href }, `All ${number(total)}`);
}

/** @param {Emergency[]} items */
function emergencyTable(items) {
  return table(
    items,
    {
      Group: ({ group }) => link("groups", group),
      State: ({ urgency }) => badge(urgency),
      Actions: ({ group }) => cancelEmergency(group),
    },
    "",
  );
}

/** @param {PrivateEmergency[]} items */
function privateEmergencyTable(items) {
  return table(
    items,
    {
      "Raised by": ({ initiator }) => link("users", initiator),
      With: ({ other }) => link("users", other),
      Actions: ({ initiator, other }) => cancelPrivateEmergency(initiator, other),
    },
    "",
  );
}

/** @param {Place} _place @param {Status} status */
export async function overview(_place, { counts, policies, version, started }) {
  const top = heading("Overview", quiet(`Callsign ${version}, started ${new Date(started).toLocaleString("en-GB")}`));
  if (!counts) return [top, empty("This node is not serving.")];
  /** @type {[Page<Emergency>, Page<PrivateEmergency>, Page<Call>, Page<Alias>]} */
  const [emergencies, pairs, calls, aliases] = await Promise.all([
    get("emergencies", { limit: "1000" }),
    get("private-emergencies", { limit: "1000" }),
    get("calls", { limit: "6" }),
    get("aliases", { held: "true", limit: "12" }),
  ]);
  const inForce = policies.filter(({ state, points }) => state === "in-force" && points.length > 0);
  const held = table(
    aliases.items,
    { Alias: ({ id }) => link("aliases", id), "Held by": holders },
    "No alias is held.",
  );
  return [
    top,
    h(
      "div.tiles",
      {},
      tile("#/users?loggedOn=true", counts.loggedOn, `of ${number(counts.users)} users logged on`),
      tile("#/groups", counts.affiliations, "affiliation", "affiliations"),
      tile("#/aliases?held=true", counts.aliasHolders, "alias holder", "alias holders"),
      tile("#/calls", counts.calls, "call in progress", "calls in progress"),
      tile("#/policies", inForce.length, "policy in force", "policies in force"),
    ),
    emergencies.total > 0 && section("Emergencies", emergencyTable(emergencies.items)),
    pairs.total > 0 && section("Private emergencies", privateEmergencyTable(pairs.items)),
    h(
      "div.columns",
      {},
      section("Calls", cards(calls.items), rest(calls, "#/calls")),
      section("Functional aliases", held, rest(aliases, "#/aliases?held=true")),
    ),
  ];
}
