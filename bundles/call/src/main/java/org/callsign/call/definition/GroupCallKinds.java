package org.callsign.call.definition;

import static org.callsign.codec.McpttInfo.BROADCAST_IND;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.Optional;
import org.callsign.api.CallType;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.site.Group;

/** Picks the {@link GroupCallKind}. Nothing else in call control tests the kind of a group call. */
public final class GroupCallKinds {
    static final GroupCallKind PREARRANGED = new PrearrangedCallKind();
    static final GroupCallKind CHAT = new ChatCallKind();
    static final GroupCallKind BROADCAST = new BroadcastCallKind();

    private GroupCallKinds() {}

    /** The kind of a stored group call. */
    public static GroupCallKind of(CallType type) {
        return switch (type) {
            case PREARRANGED -> PREARRANGED;
            case CHAT -> CHAT;
            case BROADCAST -> BROADCAST;
            case PRIVATE, FIRST_TO_ANSWER -> throw new IllegalArgumentException("not a kind of group call: " + type);
        };
    }

    /** The kind that a {@code session-type} names; empty if it names no group call that is offered. */
    public static Optional<GroupCallKind> of(SessionType type) {
        return switch (type) {
            case PREARRANGED -> Optional.of(PREARRANGED);
            case CHAT -> Optional.of(CHAT);
            case PRIVATE, FIRST_TO_ANSWER, AMBIENT_LISTENING, ADHOC -> Optional.empty();
        };
    }

    static GroupCallKind of(Group.Type type) {
        return switch (type) {
            case PREARRANGED -> PREARRANGED;
            case CHAT -> CHAT;
        };
    }

    /** The kind that an INVITE to a group asks for. Without a {@code session-type}, that is a prearranged call. */
    public static GroupCallKind askedBy(McpttInfo invite) {
        return begunBy(
                invite, invite.get(SESSION_TYPE).flatMap(GroupCallKinds::of).orElse(PREARRANGED));
    }

    /** Only a prearranged call can be a broadcast. */
    static GroupCallKind begunBy(McpttInfo invite, GroupCallKind configured) {
        return configured.equals(PREARRANGED) && invite.is(BROADCAST_IND) ? BROADCAST : configured;
    }
}
