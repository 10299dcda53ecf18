package org.callsign.ports.media;

import java.util.Optional;

/**
 * What negotiation gave.
 *
 * @param <T> a leg, a relay or a description
 */
public sealed interface NegotiationOutcome<T> {
    /** It worked. */
    record Accepted<T>(T value) implements NegotiationOutcome<T> {}

    /** It did not, and nothing has changed. */
    record Refused<T>(Refusal reason) implements NegotiationOutcome<T> {}

    /** Why media was refused. */
    enum Refusal {
        /** No speech stream in an acceptable format: 488. */
        NO_ACCEPTABLE_CODEC,
        /** Every port is in use, or kept for emergency calls. Worth trying again later. */
        NO_PORTS
    }

    /** The reason, if it was refused. */
    default Optional<Refusal> refusal() {
        return this instanceof Refused<T> refused ? Optional.of(refused.reason()) : Optional.empty();
    }

    /** The value, once {@link #refusal()} is known to be empty. */
    default T orElseThrow() {
        if (this instanceof Accepted<T> accepted) {
            return accepted.value();
        }
        throw new IllegalStateException("media was refused: " + refusal().orElseThrow());
    }
}
