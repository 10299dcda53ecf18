package org.callsign.ports.call;

import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A live view of a group call at its controlling or non-controlling function. Used on the loop. */
@ProviderType
public interface GroupSession {
    /** The session identity, which stays the same through merges and splits. */
    Uri identity();

    /** The group owned here: at a non-controlling function, the constituent. */
    GroupId group();

    /** Whether it is a temporary group's call, at that group's controlling function. */
    boolean temporary();

    /** Whether it began as a broadcast call. */
    boolean broadcast();

    /** The users connected through this function, each once, in the order they joined. */
    List<Attendee> participants();

    /** Whether a user is connected, or is calling or being invited and so may be about to be. Takes constant time. */
    boolean involves(UserId user);

    /** The non-controlling functions that are connected. */
    List<SessionLink> constituents();

    /**
     * The temporary group's call into which this one is merged. While there is one, this function is non-controlling.
     */
    Optional<SessionLink> controlling();

    /**
     * A connected user.
     *
     * @param alias the active alias with which the user joined, if any
     */
    record Attendee(UserId user, Optional<AliasId> alias) {}
}
