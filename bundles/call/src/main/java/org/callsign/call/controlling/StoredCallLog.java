package org.callsign.call.controlling;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;

/**
 * The stored form of an answered call's {@link CallLog}.
 *
 * @param everyone who has been connected, in the order they first joined
 */
public record StoredCallLog(
        String id,
        CallType type,
        UserId caller,
        Optional<GroupId> group,
        Optional<AliasId> calledAlias,
        Instant started,
        Instant answered,
        Urgency urgency,
        Urgency highest,
        List<UserId> everyone) {}
