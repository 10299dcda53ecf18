package org.callsign.admin.health;

import java.time.Duration;

/**
 * The state of the server's components.
 *
 * @param reason what is at fault, when something is
 */
public record Health(State state, String reason) {
    private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(15);
    private static final Duration ACTIVATION_TIMEOUT = Duration.ofMinutes(3);

    /** Only a ready server should be sent traffic. */
    public enum State {
        STARTING,
        STANDING_BY,
        READY,
        FAILED
    }

    /** @param unchanged how long inspections have given the same result */
    static Health of(ComponentInspection found, boolean standby, Duration unchanged) {
        if (!found.failures().isEmpty()) {
            return new Health(State.FAILED, ActivationFailures.describe(found.failures()));
        }
        if (standby) {
            return new Health(State.STANDING_BY, "this node does not hold the lease");
        }
        if (found.allActive()) {
            return new Health(State.READY, "");
        }
        boolean idle = found.activating().isEmpty();
        boolean stuck = unchanged.compareTo(idle ? IDLE_TIMEOUT : ACTIVATION_TIMEOUT) > 0;
        return new Health(
                stuck ? State.FAILED : State.STARTING,
                idle
                        ? String.join("; ", found.waiting())
                        : "still activating " + String.join(", ", found.activating()));
    }
}
