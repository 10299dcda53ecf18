/** @import { Place } from "../place.js" */
import { ladder } from "../ladder.js";
import { heading, search } from "../widgets.js";

/** @param {Place} place */
export async function messages(place) {
  return [heading("SIP messages", search("Search messages")), await ladder("messages", place)];
}
