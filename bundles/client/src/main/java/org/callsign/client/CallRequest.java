package org.callsign.client;

import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.McpttInfoKey;
import org.callsign.codec.SessionType;
import org.callsign.sip.Headers;

/**
 * Whom to call, and how (TS 24.379 10.1.1.2.1.1, 10.1.2.2.1.1, 11.1.1.2.1.1).
 *
 * @param callees the resource list; empty for a group call
 * @param session the Request-URI of a rejoin
 */
public record CallRequest(McpttInfo info, List<Uri> callees, Headers headers, FloorUse floor, Optional<Uri> session) {

    /** What the offer says of floor control. */
    public enum FloorUse {
        /** Both may talk at once. Not for group calls. */
        NONE,
        ON_REQUEST,
        /** The INVITE asks for the floor. */
        AT_ONCE
    }

    public CallRequest {
        callees = List.copyOf(callees);
    }

    /** A private call to a user, or to one holder of an alias. */
    public static CallRequest privateCall(Identity callee) {
        return of(SessionType.PRIVATE, List.of(callee));
    }

    /** A call that rings these users, or all holders of one alias. */
    public static CallRequest firstToAnswer(Identity... callees) {
        return of(SessionType.FIRST_TO_ANSWER, List.of(callees));
    }

    public static CallRequest prearranged(GroupId group) {
        return of(SessionType.PREARRANGED, List.of()).with(McpttInfo.REQUEST_URI, group.uri());
    }

    public static CallRequest chat(GroupId group) {
        return of(SessionType.CHAT, List.of()).with(McpttInfo.REQUEST_URI, group.uri());
    }

    public static CallRequest broadcast(GroupId group) {
        return prearranged(group).with(McpttInfo.BROADCAST_IND, true).with(FloorUse.AT_ONCE);
    }

    private static CallRequest of(SessionType type, List<Identity> callees) {
        boolean toAlias = callees.stream().anyMatch(AliasId.class::isInstance);
        if (toAlias && callees.size() > 1) {
            throw new IllegalArgumentException("an alias must be the only callee");
        }
        McpttInfo info = McpttInfo.EMPTY.with(McpttInfo.SESSION_TYPE, type);
        return new CallRequest(
                toAlias ? info.with(McpttInfo.CALL_TO_FUNCTIONAL_ALIAS_IND, true) : info,
                callees.stream().map(Identity::uri).toList(),
                Headers.NONE,
                FloorUse.ON_REQUEST,
                Optional.empty());
    }

    /** Under one of the caller's aliases. */
    public CallRequest as(AliasId alias) {
        return with(McpttInfo.FUNCTIONAL_ALIAS_URI, alias);
    }

    /** To a temporary group, as a member of this constituent. */
    public CallRequest through(GroupId constituent) {
        return with(McpttInfo.ASSOCIATED_GROUP_ID, constituent);
    }

    /** Back into the call that has this {@link Call#session}. */
    public CallRequest rejoining(Uri identity) {
        return new CallRequest(info, callees, headers, floor, Optional.of(identity));
    }

    public CallRequest with(Urgency urgency) {
        return new CallRequest(
                UrgencyIndicators.requesting(info, Urgency.NORMAL, urgency),
                callees,
                headers.plus(UrgencyIndicators.resourcePriority(urgency)),
                floor,
                session);
    }

    public CallRequest with(FloorUse use) {
        return new CallRequest(info, callees, headers, use, session);
    }

    public <T> CallRequest with(McpttInfoKey<T> key, T value) {
        return new CallRequest(info.with(key, value), callees, headers, floor, session);
    }
}
