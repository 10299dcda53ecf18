/** @import { Place } from "../place.js" */
/** @import { Group, Member, Page } from "../types.js" */
import { get, path } from "../api.js";
import { cancelEmergency, createGroup, deaffiliate, removeGroup } from "../orders.js";
import { paging } from "../place.js";
import { facts, heading, pager, search, section, table, toggle } from "../widgets.js";
import { badge, commas, link, number, pairs, quiet, short, spelt } from "../words.js";

/** @param {Group} group */
const urgency = (group) => group.urgency !== "normal" && badge(group.urgency);

/** @param {Group} group */
const kind = (group) =>
  group.constituents.length > 0
    ? ["Temporary, of ", commas(group.constituents.map((id) => link("groups", id)))]
    : spelt(group.type);

/** @param {Group} group */
const affiliated = (group) =>
  group.peer ? quiet(`Owned by ${group.peer}`) : [number(group.affiliated), quiet(` of ${number(group.members)}`)];

/** @param {Place} place */
export async function groups(place) {
  /** @type {Page<Group>} */
  const page = await get("groups", paging(place));
  return [
    heading(["Groups ", quiet(number(page.total))], search("Search groups"), createGroup()),
    table(
      page.items,
      {
        Group: (group) => [link("groups", group.id), " ", quiet(group.displayName), " ", urgency(group)],
        Type: kind,
        Affiliated: affiliated,
        Attributes: (group) => pairs(group.attributes),
      },
      "The site has no groups.",
    ),
    pager(page),
  ];
}

/** @param {Place} place */
export async function group(place) {
  /** @type {[Group, Page<Member>]} */
  const [group, members] = await Promise.all([
    get(path`groups/${place.id}`),
    get(path`groups/${place.id}/members`, paging(place, "affiliated")),
  ]);
  const list = table(
    members.items,
    {
      Member: (member) => link("users", member.id),
      Priority: (member) => member.priority,
      "Affiliated clients": (member) => commas(member.clients),
      Actions: (member) => member.clients.length > 0 && deaffiliate(member.id, group.id),
    },
    "There are no such members.",
  );
  return [
    heading(
      [group.displayName ?? short(group.id), " ", urgency(group)],
      group.urgency !== "normal" && cancelEmergency(group.id),
      group.constituents.length > 0 && removeGroup(group.id),
    ),
    facts({
      "Group ID": group.id,
      Type: kind(group),
      Affiliated: affiliated(group),
      Attributes: Object.keys(group.attributes).length > 0 && pairs(group.attributes),
    }),
    section("Members", [list, pager(members)], search("Search members"), toggle("Affiliated", "affiliated")),
  ];
}
