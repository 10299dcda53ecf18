/** @import { Place } from "../place.js" */
/** @import { Alias, Page } from "../types.js" */
import { get, path } from "../api.js";
import { deactivate } from "../orders.js";
import { paging } from "../place.js";
import { facts, heading, pager, search, section, table, toggle } from "../widgets.js";
import { commas, link, number, pairs, quiet, short } from "../words.js";

const HOLDERS_IN_A_ROW = 8;

/** @param {Alias} alias */
export function holders(alias) {
  if (alias.peer) return quiet(`Owned by ${alias.peer}`);
  const more = alias.holders.length - HOLDERS_IN_A_ROW;
  const first = alias.holders.slice(0, HOLDERS_IN_A_ROW).map((user) => link("users", user));
  return first.length === 0 ? quiet("Nobody") : [commas(first), more > 0 && quiet(` and ${number(more)} more`)];
}

/** @param {Alias} alias */
const limit = (alias) => `${alias.maxHolders ?? "Any number"}${alias.takeOver ? ", with take-over" : ""}`;

/** @param {Place} place */
export async function aliases(place) {
  /** @type {Page<Alias>} */
  const page = await get("aliases", paging(place, "held"));
  return [
    heading(["Functional aliases ", quiet(number(page.total))], search("Search aliases"), toggle("Held", "held")),
    table(
      page.items,
      {
        Alias: (alias) => link("aliases", alias.id),
        "Held by": holders,
        "Holders at once": limit,
        Attributes: (alias) => pairs(alias.attributes),
      },
      "There are no such aliases.",
    ),
    pager(page),
  ];
}

/** @param {Place} place */
export async function alias(place) {
  /** @type {Alias} */
  const alias = await get(path`aliases/${place.id}`);
  return [
    heading(short(alias.id)),
    facts({
      "Functional alias": alias.id,
      "Owned by": alias.peer,
      "Users who may activate it": number(alias.users),
      "Holders at once": limit(alias),
      Attributes: Object.keys(alias.attributes).length > 0 && pairs(alias.attributes),
    }),
    section(
      "Holders",
      table(
        alias.holders,
        { User: (user) => link("users", user), Actions: (user) => deactivate(alias.id, user) },
        alias.peer ? "Its owner knows who holds it." : "Nobody holds it.",
      ),
    ),
  ];
}
