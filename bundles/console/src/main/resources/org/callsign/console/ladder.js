/** The ladder diagram: a lane for each party, an arrow for each message, and the chosen message beside it. */
/** @import { Child } from "./dom.js" */
/** @import { Place } from "./place.js" */
/** @import { Message, MessageText, Page, Texts } from "./types.js" */
import { get, gone, path } from "./api.js";
import { h } from "./dom.js";
import { change, paging } from "./place.js";
import { empty, pager } from "./widgets.js";
import { link, quiet, time } from "./words.js";

const ARROWS = "100";
const SERVER = "";

/** @type {Texts} */
const REASONS = {
  100: "Trying",
  180: "Ringing",
  183: "Session Progress",
  200: "OK",
  202: "Accepted",
  300: "Multiple Choices",
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  408: "Request Timeout",
  480: "Temporarily Unavailable",
  481: "Does Not Exist",
  486: "Busy Here",
  487: "Request Terminated",
  488: "Not Acceptable Here",
  503: "Service Unavailable",
};

/** The message that is open. It is kept, for the trace may drop it while it is being read. */
let open = { id: "", text: /** @type {MessageText | null} */ (null) };

/** @param {string} route @param {Place} place */
export async function ladder(route, place) {
  /** @type {Page<Message> | null} */
  const page = await get(route, { ...paging(place), limit: ARROWS }).catch(gone);
  const chosen = place.options.message ?? "";
  if (!page || page.total === 0) return empty("No messages are kept for this. New ones appear as they come.");
  const text = chosen === open.id ? open.text : chosen ? await get(path`messages/${chosen}`).catch(gone) : null;
  open = { id: chosen, text };
  const arrows = h("div", {}, diagram(page.items.toReversed(), chosen), pager(page, "Later", "Earlier"));
  return h("div.trace", {}, arrows, detail(chosen, text));
}

/** @param {Message[]} messages @param {string} chosen */
function diagram(messages, chosen) {
  const parties = new Map(messages.map((message) => [party(message), message]));
  const lanes = [...parties.keys()].toSpliced(1, 0, SERVER);
  const heads = lanes.map((lane) => {
    const last = parties.get(lane);
    return last
      ? h("div", {}, last.user ? link("users", last.user) : "Peer or other", quiet(last.address))
      : h("div.server", {}, "Callsign");
  });
  const reachable = messages.find(({ id }) => String(id) === chosen) ?? messages.at(-1);
  return h(
    "div.ladder.card",
    { style: `--lanes: ${lanes.length}`, onkeydown: moveFocus },
    h(
      "div",
      {},
      h("div.lanes", {}, h("span"), heads),
      messages.map((message) => rung(message, lanes.indexOf(party(message)), chosen, message === reachable)),
    ),
  );
}

/** @param {Message} message */
function party(message) {
  return message.user ?? message.address;
}

/** @param {Message} message @param {number} lane the server's is 1 @param {string} chosen @param {boolean} reachable by Tab */
function rung(message, lane, chosen, reachable) {
  const { id, status, method, direction } = message;
  const rightward = (lane === 0) === (direction === "received");
  const kind = status === null ? "request" : status < 300 ? "response" : "response.refusal";
  const label = status === null ? method : `${status} ${REASONS[status] ?? ""}`;
  const note = status === null ? message.event : method;
  return h(
    "button.rung",
    {
      tabindex: reachable ? "0" : "-1",
      "aria-pressed": String(String(id) === chosen),
      "aria-label": `${label} ${note} ${direction === "sent" ? "to" : "from"} ${party(message)}`,
      onclick: () => change({ message: String(id) }),
    },
    time(message.time),
    h(
      `span.arrow.${kind}.${rightward ? "right" : "left"}`,
      // Each lane has two columns, with its line between them.
      { style: `grid-column: ${2 * Math.min(lane, 1) + 3} / ${2 * Math.max(lane, 1) + 3}` },
      h("b", {}, label),
      " ",
      quiet(note),
    ),
  );
}

/** The ladder is one stop for Tab, and the arrow keys move within it. @param {Event} event */
function moveFocus(event) {
  const { key, target } = /** @type {KeyboardEvent & { target: HTMLElement }} */ (event);
  const next = { ArrowDown: target.nextElementSibling, ArrowUp: target.previousElementSibling }[key];
  if (next instanceof HTMLButtonElement) {
    event.preventDefault();
    next.focus();
    next.click();
  }
}

/** @param {string} chosen @param {MessageText | null} text */
function detail(chosen, text) {
  const hint = chosen ? "That message is no longer kept." : "Choose an arrow to see its headers and bodies.";
  return h(
    "aside.card",
    { "aria-label": "Message", tabindex: "0", "data-key": chosen },
    text
      ? [
          listing(headLines(text.head)),
          text.bodies.map((body) => [h("h3", {}, body.mediaType), listing(indented(body.text))]),
        ]
      : quiet(hint),
  );
}

/** A block for each line, so that one too long for the page hangs under its start. @param {Child[]} lines */
function listing(lines) {
  return h("div.listing", {}, ...lines.map((line) => h("div", {}, line)));
}

/** @param {string} head */
function headLines(head) {
  const [first, ...fields] = head.split("\n");
  const named = fields.map((line) => line.split(/(?<=^[^:]*:)/)).map(([name, value]) => [quiet(name), value]);
  return [h("b", {}, first), ...named];
}

/** XML with each element on a line of its own. @param {string} text */
function indented(text) {
  if (!text.startsWith("<")) return text.trim().split(/\r?\n/);
  let depth = 0;
  const lines = text.trim().split(/(?<=>)\s*(?=<)/);
  return lines.map((line) => {
    if (line.startsWith("</")) depth = Math.max(0, depth - 1);
    const margin = "  ".repeat(depth);
    if (!/^<[?!]|<\/|\/>$/.test(line)) depth++;
    return margin + line;
  });
}
