package org.callsign.api.view;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** The calls in progress that this server controls. */
@ProviderType
public interface CallView {
    /** Every call. */
    List<Call> calls();

    /** The calls in which a user takes part. */
    List<Call> calls(UserId user);

    /** A call at one moment. */
    @ProviderType
    interface Call {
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

        /** How urgent it is. */
        Urgency urgency();

        /** When it was asked for. */
        Instant started();

        /** Who is connected, the caller included, in the order they joined. */
        List<UserId> participants();
    }
}
