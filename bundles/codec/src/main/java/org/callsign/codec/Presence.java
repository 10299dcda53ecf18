package org.callsign.codec;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;

/**
 * A PIDF document about affiliations (TS 24.379 9.3.1.2) or functional aliases (9A.3.1.2), in any of its five forms.
 *
 * @param entity a user, a group or an alias
 * @param pId {@code p-id} or {@code p-id-fa}: names a PUBLISH, and is echoed in the NOTIFY that follows it
 */
public record Presence(
        Kind kind,
        Uri entity,
        List<Tuple> tuples,
        Optional<String> pId,
        Optional<GroupStatus> groupStatus,
        Optional<AdditionalData> additionalData)
        implements BodyPart {
    public static final String MEDIA_TYPE = "application/pidf+xml";

    /** Both kinds share one event package and one media type. */
    public enum Kind {
        AFFILIATION,
        ALIAS
    }

    public Presence {
        tuples = List.copyOf(tuples);
    }

    /** An affiliation document. */
    public static Presence ofAffiliations(Uri entity, List<Tuple> tuples) {
        return new Presence(Kind.AFFILIATION, entity, tuples, Optional.empty(), Optional.empty(), Optional.empty());
    }

    /** A functional alias document. */
    public static Presence ofAliases(Uri entity, List<Tuple> tuples) {
        return new Presence(Kind.ALIAS, entity, tuples, Optional.empty(), Optional.empty(), Optional.empty());
    }

    @Override
    public String mediaType() {
        return MEDIA_TYPE;
    }

    public Presence withPId(String id) {
        return withPId(Optional.of(id));
    }

    public Presence withPId(Optional<String> id) {
        return new Presence(kind, entity, tuples, id, groupStatus, additionalData);
    }

    /** The affiliations of all tuples. */
    public List<Affiliation> affiliations() {
        return tuples.stream().flatMap(tuple -> tuple.affiliations().stream()).toList();
    }

    /** The aliases of all tuples. */
    public List<FunctionalAlias> aliases() {
        return tuples.stream().flatMap(tuple -> tuple.aliases().stream()).toList();
    }

    /**
     * The users that a document about one alias lists. The standard has the tuple named after the alias in one
     * clause (9A.3.1.2) and after the user in another (9A.2.2.3.3), so both are read.
     */
    public List<UserId> holders() {
        return tuples.stream()
                .flatMap(tuple -> Uri.parse(tuple.id()).equals(Optional.of(entity))
                        ? tuple.aliases().stream().flatMap(alias -> alias.user().stream())
                        : tuple.aliases().stream().map(alias -> tuple.id()))
                .flatMap(user -> Uri.parse(user).stream())
                .map(UserId::new)
                .distinct()
                .toList();
    }

    /**
     * The state of one client, user or alias.
     *
     * @param takeOver whether every alias listed is to be taken over from its holders
     */
    public record Tuple(String id, List<Affiliation> affiliations, List<FunctionalAlias> aliases, boolean takeOver) {
        public Tuple {
            affiliations = List.copyOf(affiliations);
            aliases = List.copyOf(aliases);
        }

        public static Tuple ofAffiliations(String id, List<Affiliation> affiliations) {
            return new Tuple(id, affiliations, List.of(), false);
        }

        public static Tuple ofAliases(String id, List<FunctionalAlias> aliases) {
            return new Tuple(id, List.of(), aliases, false);
        }

        public Tuple withTakeOver(boolean wanted) {
            return new Tuple(id, affiliations, aliases, wanted);
        }
    }

    /** Names the group in a document about a user, and the client in one about a group. */
    public record Affiliation(
            Optional<GroupId> group, Optional<ClientId> client, Optional<String> status, Optional<Instant> expires) {
        public static final String AFFILIATING = "affiliating";
        public static final String AFFILIATED = "affiliated";
        public static final String DEAFFILIATING = "deaffiliating";

        public static Affiliation of(GroupId group) {
            return new Affiliation(Optional.of(group), Optional.empty(), Optional.empty(), Optional.empty());
        }

        public static Affiliation of(ClientId client) {
            return new Affiliation(Optional.empty(), Optional.of(client), Optional.empty(), Optional.empty());
        }

        public Affiliation withStatus(String value) {
            return new Affiliation(group, client, Optional.of(value), expires);
        }

        public Affiliation withExpires(Instant time) {
            return new Affiliation(group, client, status, Optional.of(time));
        }
    }

    /**
     * Names the alias in a document about a user, and the user in one about an alias.
     *
     * @param user an MCPTT ID, though a peer that follows 9A.3.1.2 to the letter puts a client ID here
     */
    public record FunctionalAlias(
            Optional<AliasId> id, Optional<String> user, Optional<String> status, Optional<Instant> expires) {
        public static final String ACTIVATING = "activating";
        public static final String ACTIVATED = "activated";
        public static final String DEACTIVATING = "deactivating";
        public static final String TAKE_OVER_POSSIBLE = "take-over-possible";

        public static FunctionalAlias of(AliasId alias) {
            return new FunctionalAlias(Optional.of(alias), Optional.empty(), Optional.empty(), Optional.empty());
        }

        public static FunctionalAlias of(UserId holder) {
            return new FunctionalAlias(
                    Optional.empty(), Optional.of(holder.toString()), Optional.empty(), Optional.empty());
        }

        public FunctionalAlias withStatus(String value) {
            return new FunctionalAlias(id, user, Optional.of(value), expires);
        }

        public FunctionalAlias withExpires(Instant time) {
            return new FunctionalAlias(id, user, status, Optional.of(time));
        }
    }

    /** A group's priority state, and who put it there. A group in its normal state has none. */
    public record GroupStatus(String status, Optional<UserId> modifiedBy) {
        public static final String EMERGENCY = "emergency";
        public static final String IN_PERIL = "in-peril";
    }

    /** The rest of a group's dynamic data. */
    public record AdditionalData(
            Optional<Uri> broadcastAlias, Optional<Uri> regroupAlias, Optional<Boolean> callOngoing) {}
}
