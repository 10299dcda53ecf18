/** @import { Place } from "../place.js" */
/** @import { Page, User } from "../types.js" */
import { get, path } from "../api.js";
import { h } from "../dom.js";
import { ladder } from "../ladder.js";
import { deactivate, deaffiliate } from "../orders.js";
import { paging } from "../place.js";
import { facts, heading, pager, search, section, table, toggle } from "../widgets.js";
import { badge, commas, link, number, pairs, quiet, short, spelt, time } from "../words.js";

/** @param {User} user */
function state(user) {
  if (user.peer) return quiet(`Served by ${user.peer}`);
  if (!user.enabled) return badge("disabled");
  return badge(user.registrations.length > 0 ? "logged-on" : "logged-off");
}

/** @param {Place} place */
export async function users(place) {
  /** @type {Page<User>} */
  const page = await get("users", paging(place, "loggedOn"));
  return [
    heading(["Users ", quiet(number(page.total))], search("Search users"), toggle("Logged on", "loggedOn")),
    table(
      page.items,
      {
        User: (user) => [link("users", user.id), " ", quiet(user.displayName)],
        State: state,
        "Affiliated to": (user) =>
          commas([...new Set(user.affiliations.map(({ group }) => group))].map((group) => link("groups", group))),
        Aliases: (user) => commas(user.aliases.map((alias) => link("aliases", alias))),
        Attributes: (user) => pairs(user.attributes),
      },
      "There are no such users.",
    ),
    pager(page),
  ];
}

/** @param {Place} place */
export async function user(place) {
  /** @type {User} */
  const user = await get(path`users/${place.id}`);
  return [
    heading([user.displayName ?? short(user.id), " ", state(user)]),
    facts({
      "MCPTT ID": user.id,
      "Logged on at": commas(
        user.registrations.map(({ address, lastSeen }) =>
          h("span", {}, address, lastSeen && [", seen ", time(lastSeen)]),
        ),
      ),
      Attributes: Object.keys(user.attributes).length > 0 && pairs(user.attributes),
    }),
    h("div.columns", {}, section("Affiliations", affiliations(user)), section("Aliases", aliases(user))),
    section("Subscriptions", subscriptions(user)),
    section("SIP messages", await ladder(path`users/${place.id}/messages`, place), search("Search messages")),
  ];
}

/** @param {User} user */
function affiliations(user) {
  return table(
    user.affiliations,
    {
      Group: ({ group }) => link("groups", group),
      Client: ({ client }) => quiet(client),
      Actions: ({ group, client }) => deaffiliate(user.id, group, client),
    },
    "Not affiliated to any group.",
  );
}

/** @param {User} user */
function subscriptions(user) {
  return table(
    user.subscriptions,
    {
      To: ({ resource }) => short(resource),
      Feature: ({ feature }) => spelt(feature),
      "Notified at": ({ address }) => quiet(address),
    },
    "Has no subscriptions.",
  );
}

/** @param {User} user */
function aliases(user) {
  return table(
    user.aliases,
    { Alias: (alias) => link("aliases", alias), Actions: (alias) => deactivate(alias, user.id) },
    "Holds no alias.",
  );
}
