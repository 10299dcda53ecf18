/** The operator's orders. Each is confirmed in a dialog that names its target, for the page behind may move. */
/** @import { Child } from "./dom.js" */
/** @import { Texts } from "./types.js" */
import { path, query, reason, send } from "./api.js";
import { h } from "./dom.js";
import { refresh } from "./place.js";
import { button, field, form } from "./widgets.js";
import { full, short } from "./words.js";

/**
 * @param {string} label @param {string} question
 * @param {(values: Texts) => Promise<unknown>} carryOut @param {Child[]} fields
 */
function order(label, question, carryOut, ...fields) {
  return button(label, () => {
    const dialog = /** @type {HTMLDialogElement} */ (h("dialog", { "aria-label": question }));
    const failure = h("p.failure", { role: "alert" });
    const confirm = h("button.primary", {}, label);
    /** @param {Texts} values */
    const submit = async (values) => {
      confirm.toggleAttribute("disabled", true);
      try {
        await carryOut(values);
        dialog.close();
        refresh();
      } catch (error) {
        failure.textContent = reason(error);
        confirm.toggleAttribute("disabled", false);
      }
    };
    const back = button("Go back", () => dialog.close());
    dialog.append(form(submit, h("h2", {}, question), fields, failure, h("div.buttons", {}, back, confirm)));
    dialog.onclose = () => dialog.remove();
    document.body.append(dialog);
    dialog.showModal();
  });
}

/** @param {string} alias @param {string} user */
export const deactivate = (alias, user) =>
  order("Deactivate", `Take ${short(alias)} away from ${short(user)}?`, () =>
    send("DELETE", path`aliases/${alias}/holders/${user}`),
  );

/** @param {string} user @param {string} group */
export const deaffiliate = (user, group, client = "") =>
  order("De-affiliate", `De-affiliate ${client && "this client of "}${short(user)} from ${short(group)}?`, () =>
    send("DELETE", path`users/${user}/affiliations/${group}` + query({ client })),
  );

/** @param {string} id @param {string} title */
export const endCall = (id, title) =>
  order("End call", `End this call for everyone: ${title}?`, () => send("DELETE", path`calls/${id}`));

/** @param {string} group */
export const cancelEmergency = (group) =>
  order("Cancel emergency", `Return ${short(group)} to normal?`, () => send("DELETE", path`emergencies/${group}`));

/** @param {string} one @param {string} other */
export const cancelPrivateEmergency = (one, other) =>
  order("Cancel emergency", `Return ${short(one)} and ${short(other)} to normal?`, () =>
    send("DELETE", path`private-emergencies/${one}/${other}`),
  );

export const createGroup = () =>
  order(
    "Regroup",
    "Create a temporary group",
    ({ id, groups }) =>
      send("POST", "groups", {
        id: full(id),
        constituents: groups
          .split(/[\s,]+/)
          .filter(Boolean)
          .map(full),
      }),
    field("Name or URI", "id", { required: true }),
    field("Constituent groups, separated by commas", "groups", { required: true }),
  );

/** @param {string} group */
export const removeGroup = (group) =>
  order("Remove", `Remove the temporary group ${short(group)}?`, async () => {
    await send("DELETE", path`groups/${group}`);
    location.hash = "#/groups";
  });

/** @param {string} name */
export const rollBack = (name) =>
  order("Roll back", `Put back the previous ${name}?`, () => send("POST", "policies/rollback", { name }));
