package org.callsign.media.internal.floor;

import org.callsign.api.Urgency;

/** The strength of a request: first the participant's authorised urgency, then the effective priority. */
public record FloorRequestRank(Urgency urgency, int priority) {
    public boolean above(FloorRequestRank other) {
        return urgency == other.urgency ? priority > other.priority : urgency.compareTo(other.urgency) > 0;
    }

    public FloorRequestRank atMost(Urgency limit) {
        return urgency.compareTo(limit) > 0 ? new FloorRequestRank(limit, priority) : this;
    }
}
