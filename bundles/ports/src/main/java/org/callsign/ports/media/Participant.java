package org.callsign.ports.media;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.site.Compatibility;
import org.callsign.site.GroupMember;

/**
 * Who is at the far end of a leg.
 *
 * @param user for a non-controlling function, the caller for whom it speaks, if any
 * @param floorPriority the user priority, or a policy's choice in its place: 0 to 255
 * @param type the participant type; a dispatcher, dispatch supervisor or administrator may cancel queued requests
 * @param anonymous the user asked for privacy, so Floor Taken does not name them
 * @param alias the alias in the INVITE, shown for an implicit floor request
 * @param aliases the aliases that are active for the user
 * @param urgency the emergency or imminent peril that this participant was authorised to raise; it raises the call too
 */
public record Participant(
        Role role,
        Optional<UserId> user,
        int floorPriority,
        boolean receiveOnly,
        Optional<String> type,
        Compatibility compatibility,
        boolean anonymous,
        Optional<AliasId> alias,
        List<AliasId> aliases,
        Urgency urgency) {
    /** A constituent group, as a temporary group's controlling function sees it. */
    public static final Participant NON_CONTROLLING = function(Role.NON_CONTROLLING);

    /** A temporary group's controlling function, as a constituent sees it: the upstream leg. At most one a session. */
    public static final Participant CONTROLLING = function(Role.CONTROLLING);

    private static final int HIGHEST_PRIORITY = 255;

    /** What the far end is. A client behind a peer's participating function is a client. */
    public enum Role {
        CLIENT,
        NON_CONTROLLING,
        CONTROLLING
    }

    public Participant {
        if (floorPriority < 0 || floorPriority > HIGHEST_PRIORITY) {
            throw new IllegalArgumentException("a floor priority is from 0 to 255, not " + floorPriority);
        }
        aliases = List.copyOf(aliases);
    }

    /** A party to a private call. */
    public static Participant user(UserId user, Compatibility compatibility) {
        return new Participant(
                Role.CLIENT,
                Optional.of(user),
                0,
                false,
                Optional.empty(),
                compatibility,
                false,
                Optional.empty(),
                List.of(),
                Urgency.NORMAL);
    }

    /** A member of a group. */
    public static Participant member(GroupMember member, Compatibility compatibility) {
        return new Participant(
                Role.CLIENT,
                Optional.of(member.id()),
                member.priority(),
                member.receiveOnly(),
                member.participantType(),
                compatibility,
                false,
                Optional.empty(),
                List.of(),
                Urgency.NORMAL);
    }

    private static Participant function(Role role) {
        return new Participant(
                role,
                Optional.empty(),
                HIGHEST_PRIORITY,
                false,
                Optional.empty(),
                Compatibility.STANDARD,
                false,
                Optional.empty(),
                List.of(),
                Urgency.NORMAL);
    }

    public Participant withUser(UserId value) {
        return new Participant(
                role,
                Optional.of(value),
                floorPriority,
                receiveOnly,
                type,
                compatibility,
                anonymous,
                alias,
                aliases,
                urgency);
    }

    public Participant withFloorPriority(int value) {
        return new Participant(role, user, value, receiveOnly, type, compatibility, anonymous, alias, aliases, urgency);
    }

    public Participant withAnonymous(boolean value) {
        return new Participant(
                role, user, floorPriority, receiveOnly, type, compatibility, value, alias, aliases, urgency);
    }

    /** The participant under an alias that has been found active, and so counts among {@link #aliases()}. */
    public Participant withAlias(AliasId value) {
        List<AliasId> active =
                Stream.concat(aliases.stream(), Stream.of(value)).distinct().toList();
        return new Participant(
                role,
                user,
                floorPriority,
                receiveOnly,
                type,
                compatibility,
                anonymous,
                Optional.of(value),
                active,
                urgency);
    }

    public Participant withAliases(Collection<AliasId> active) {
        return new Participant(
                role,
                user,
                floorPriority,
                receiveOnly,
                type,
                compatibility,
                anonymous,
                alias,
                List.copyOf(active),
                urgency);
    }

    public Participant withUrgency(Urgency value) {
        return new Participant(
                role, user, floorPriority, receiveOnly, type, compatibility, anonymous, alias, aliases, value);
    }
}
