package org.callsign.examples.roster;

import java.time.Instant;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;

/** A user's duty in one role, from a moment until just before another. */
record Shift(UserId user, AliasId alias, Instant from, Instant until) {
    boolean covers(UserId someone, Instant time) {
        return user.equals(someone) && !time.isBefore(from) && time.isBefore(until);
    }
}
