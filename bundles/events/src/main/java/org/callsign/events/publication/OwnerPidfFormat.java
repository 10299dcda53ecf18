package org.callsign.events.publication;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Presence;

/** The PIDF that serving server and owner exchange: per-group for affiliation, per-alias for aliases. */
public interface OwnerPidfFormat {
    Presence.Kind kind();

    /** The tuple for one user. */
    Presence.Tuple tuple(UserId user, Set<String> holders, Optional<Instant> expires);

    /** What a NOTIFY lists for one user, leaving aside its {@code entity}. */
    OwnerState read(Presence presence, Uri target, UserId user);

    /** The holders that a PUBLISH asks for. */
    default Set<String> requestedHolders(Presence presence, UserId user) {
        return read(presence, presence.entity(), user).holders();
    }

    /** Whether a PUBLISH's tuple is about this user. */
    boolean isAbout(Presence presence, UserId user);

    /** Whether a PUBLISH asks for a take-over. */
    default boolean takesOver(Presence presence) {
        return false;
    }

    /** The document with one tuple. */
    default Presence document(Uri target, Presence.Tuple tuple, Optional<String> pId) {
        return new Presence(kind(), target, List.of(tuple), pId, Optional.empty(), Optional.empty());
    }
}
