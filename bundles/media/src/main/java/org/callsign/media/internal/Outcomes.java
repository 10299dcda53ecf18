package org.callsign.media.internal;

import org.callsign.ports.media.Outcome;
import org.callsign.ports.media.Outcome.Refusal;

/** Short ways to make an {@link Outcome}. */
final class Outcomes {
    private Outcomes() {}

    static <T> Outcome<T> accepted(T value) {
        return new Outcome.Accepted<>(value);
    }

    static <T> Outcome<T> noCodec() {
        return new Outcome.Refused<>(Refusal.NO_ACCEPTABLE_CODEC);
    }

    static <T> Outcome<T> noPorts() {
        return new Outcome.Refused<>(Refusal.NO_PORTS);
    }
}
