package org.callsign.api.event;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A call that this server controlled, once it is over. */
@ProviderType
public interface CallRecord {
    /** Tells this call from every other. */
    String id();

    /** The kind of call. */
    CallType type();

    /** Who started it. */
    UserId caller();

    /** The group, in a group call. */
    Optional<GroupId> group();

    /** The functional alias, in a call to one. */
    Optional<AliasId> calledAlias();

    /** The highest urgency that it had. */
    Urgency urgency();

    /** When it was asked for. */
    Instant started();

    /** When it was connected; empty if it never was. */
    Optional<Instant> answered();

    /** When it ended. */
    Instant ended();

    /** Everyone who was connected at some time, the caller included, in the order they joined. */
    List<UserId> participants();
}
