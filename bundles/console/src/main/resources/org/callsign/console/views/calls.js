/** @import { Place } from "../place.js" */
/** @import { Call, Page } from "../types.js" */
import { get, gone, path } from "../api.js";
import { h } from "../dom.js";
import { ladder } from "../ladder.js";
import { endCall } from "../orders.js";
import { paging } from "../place.js";
import { empty, heading, pager, search, section } from "../widgets.js";
import { badge, link, number, quiet, short, since, spelt } from "../words.js";

const ROSTER_IN_A_LIST = 12;

/** @param {Call} call */
function title(call) {
  const callee = call.group ?? call.calledAlias ?? call.participants.find(({ user }) => user !== call.caller)?.user;
  return `${short(call.caller)} → ${callee ? short(callee) : "…"}`;
}

/** The talker comes first if the roster is too long to show. @param {Call} call @param {number} most */
function roster({ participants, talker }, most) {
  const shown = participants.slice(0, most);
  if (talker?.user && !shown.some(({ user }) => user === talker.user)) {
    shown.unshift({ user: talker.user, alias: talker.alias });
  }
  const chips = shown.map(({ user, alias }) => {
    const talking = user === talker?.user;
    const role = (talking && talker?.alias) || alias;
    const words = [link("users", user), role && quiet(` as ${short(role)}`), talking && h("b", {}, " talking")];
    return h(talking ? "li.talking" : "li", {}, words);
  });
  const more = participants.length - shown.length;
  const floor = !talker ? "Nobody is talking" : !talker.user && "Someone at another server is talking";
  return h(
    "div.roster",
    {},
    h("ul", { "aria-label": "Roster" }, chips),
    more > 0 && quiet(`and ${number(more)} more`),
    quiet(floor),
  );
}

/** @param {Call} call @param {number} most */
function card(call, most) {
  return h(
    `article.call.card.${call.urgency}`,
    {},
    h(
      "div.heading",
      {},
      h(
        "h3",
        {},
        h("a", { href: path`#/calls/${call.id}` }, title(call)),
        " ",
        call.urgency !== "normal" && badge(call.urgency),
        quiet(` ${spelt(call.type)} · ${since(call.started)}`),
      ),
      endCall(call.id, title(call)),
    ),
    roster(call, most),
  );
}

/** @param {Call[]} calls */
export function cards(calls) {
  const all = calls.map((call) => card(call, ROSTER_IN_A_LIST));
  return all.length === 0 ? empty("No calls to show.") : h("div", {}, all);
}

/** @param {Place} place */
export async function calls(place) {
  /** @type {Page<Call>} */
  const page = await get("calls", paging(place));
  return [heading(["Calls ", quiet(number(page.total))], search("Search calls")), cards(page.items), pager(page)];
}

/** @param {Place} place */
export async function call(place) {
  /** @type {Call | null} */
  const call = await get(path`calls/${place.id}`).catch(gone);
  return [
    heading("Call"),
    call ? card(call, Infinity) : empty("This call has ended."),
    section("SIP messages", await ladder(path`calls/${place.id}/messages`, place)),
  ];
}
