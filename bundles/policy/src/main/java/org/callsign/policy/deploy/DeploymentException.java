package org.callsign.policy.deploy;

import static java.util.Objects.requireNonNull;

import org.callsign.policy.log.RateLimitedWarnings;

/** Why a file is not put in force, in words for the operator. */
final class DeploymentException extends Exception {
    private final Retry retry;

    /** When the same file is worth another try. */
    enum Retry {
        NEVER,
        /** Another bundle could supply what is missing. */
        WHEN_BUNDLES_CHANGE,
        /** The fault lies with the machine, as when its disk is full. */
        LATER
    }

    DeploymentException(String reason) {
        this(reason, Retry.NEVER);
    }

    DeploymentException(String reason, Retry retry) {
        super(RateLimitedWarnings.oneLine(reason));
        this.retry = retry;
    }

    String reason() {
        return requireNonNull(getMessage());
    }

    /**
     * Whether this is the same refusal again. The texts of machine faults cannot be compared: their file names vary.
     */
    boolean repeatedBy(DeploymentException next) {
        return reason().equals(next.reason()) || (retry == Retry.LATER && next.retry == Retry.LATER);
    }

    Retry retry() {
        return retry;
    }
}
