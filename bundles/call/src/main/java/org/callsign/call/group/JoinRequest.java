package org.callsign.call.group;

import static org.callsign.codec.McpttInfo.CLIENT_ID;
import static org.callsign.codec.McpttInfo.FUNCTIONAL_ALIAS_URI;

import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.call.definition.GroupCallKind;
import org.callsign.call.definition.GroupCallKinds;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.priority.PriorityRequest;

/**
 * A user who asks to start, join or rejoin a group call.
 *
 * @param group the group owned here
 * @param temporaryGroup the group that is called, if that is a temporary group of which {@code group} is a constituent
 */
record JoinRequest(
        LegInvitation invitation, CallLeg leg, UserId user, GroupId group, Optional<GroupId> temporaryGroup) {
    LegContent content() {
        return invitation.content();
    }

    Optional<ClientId> client() {
        return invitation.info().get(CLIENT_ID);
    }

    Optional<AliasId> alias() {
        return invitation.info().get(FUNCTIONAL_ALIAS_URI);
    }

    boolean rejoins() {
        return invitation.rejoins().isPresent();
    }

    GroupCallKind askedKind() {
        return GroupCallKinds.askedBy(invitation.info());
    }

    PriorityRequest priority() {
        return PriorityRequest.ofInvitation(invitation.info());
    }
}
