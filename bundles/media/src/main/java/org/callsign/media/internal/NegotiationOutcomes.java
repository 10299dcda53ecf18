package org.callsign.media.internal;

import org.callsign.ports.media.NegotiationOutcome;
import org.callsign.ports.media.NegotiationOutcome.Refusal;

/** Short ways to make a {@link NegotiationOutcome}. */
final class NegotiationOutcomes {
    private NegotiationOutcomes() {}

    static <T> NegotiationOutcome<T> accepted(T value) {
        return new NegotiationOutcome.Accepted<>(value);
    }

    static <T> NegotiationOutcome<T> noCodec() {
        return new NegotiationOutcome.Refused<>(Refusal.NO_ACCEPTABLE_CODEC);
    }

    static <T> NegotiationOutcome<T> noPorts() {
        return new NegotiationOutcome.Refused<>(Refusal.NO_PORTS);
    }
}
