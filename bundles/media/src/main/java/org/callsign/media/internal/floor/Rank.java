package org.callsign.media.internal.floor;

import org.callsign.api.Urgency;

/** The strength of a request: first the participant's authorised urgency, then the effective priority. */
public record Rank(Urgency urgency, int priority) {
    public boolean above(Rank other) {
        return urgency == other.urgency ? priority > other.priority : urgency.compareTo(other.urgency) > 0;
    }

    public Rank atMost(Urgency limit) {
        return urgency.compareTo(limit) > 0 ? new Rank(limit, priority) : this;
    }
}
