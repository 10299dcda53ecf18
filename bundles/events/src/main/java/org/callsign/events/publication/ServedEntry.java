package org.callsign.events.publication;

import java.time.Instant;
import org.callsign.api.Uri;

/** One entry at the serving server (TS 24.379 9.2.2.2.2, 9A.2.2.2.2). */
public record ServedEntry(Uri target, String holder, Status status, Instant expires) {
    /** The status of an entry. An entry that is deaffiliated or deactivated is removed. */
    public enum Status {
        /** Affiliating, or activating. */
        PENDING,
        /** Activating by take-over. */
        CONTESTING,
        /** Affiliated, or activated. */
        GRANTED,
        /** Deaffiliating, or deactivating. Past its expiry it is hidden, but kept until the owner has removed it. */
        WITHDRAWING,
        /** Refused, but take-over is possible. */
        OFFERED
    }

    /** Whether the owner is asked to hold it. */
    public boolean wanted() {
        return pending() || status == Status.GRANTED;
    }

    public boolean pending() {
        return status == Status.PENDING || status == Status.CONTESTING;
    }

    boolean withdrawing() {
        return status == Status.WITHDRAWING;
    }

    boolean isFor(Uri other) {
        return target.equals(other);
    }

    public ServedEntry as(Status next) {
        return new ServedEntry(target, holder, next, expires);
    }

    ServedEntry as(Status next, Instant until) {
        return new ServedEntry(target, holder, next, until);
    }
}
