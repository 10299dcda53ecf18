package org.callsign.call.definition;

import org.callsign.call.context.CallRefusedException;
import org.callsign.call.priority.PriorityGrant;

/** The checks of a user's INVITE to a group. The {@link GroupCallKind} says which apply, and in what order. */
public interface GroupInviteChecks {
    /**
     * What the checks found out.
     *
     * @param unaffiliated whether the client has yet to be affiliated implicitly
     */
    record Passed(GroupDefinition definition, PriorityGrant grant, boolean unaffiliated) {}

    /** The offer has a speech codec that the group can use. */
    void media() throws CallRefusedException;

    /** Accept-Contact asks for MCPTT. */
    void acceptContact() throws CallRefusedException;

    /** The sender is not a conference focus. */
    void notFromFocus() throws CallRefusedException;

    /** The priority indicators are a valid combination. */
    void indicators() throws CallRefusedException;

    /** The group exists, can be called in this way, and has the user as a member. */
    GroupDefinition calledGroup() throws CallRefusedException;

    /** The user may ask for the priority that the INVITE has. */
    PriorityGrant priority(GroupDefinition definition) throws CallRefusedException;

    /** The client is affiliated, or can be affiliated implicitly. Returns whether it has yet to be. */
    boolean unaffiliated(GroupDefinition definition) throws CallRefusedException;

    /** The group's rules let the user join its call, or start one if there is none. */
    void permission(GroupDefinition definition) throws CallRefusedException;

    /** The group has a call already, or enough affiliated members to start one. */
    void enoughAffiliated(GroupDefinition definition) throws CallRefusedException;
}
