package org.callsign.ports.policy;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.api.event.CallRecord;

/** A call record for the operator's listeners. */
public record EndedCall(
        String id,
        CallType type,
        UserId caller,
        Optional<GroupId> group,
        Optional<AliasId> calledAlias,
        Urgency urgency,
        Instant started,
        Optional<Instant> answered,
        Instant ended,
        List<UserId> participants)
        implements CallRecord {
    public EndedCall {
        participants = List.copyOf(participants);
    }
}
