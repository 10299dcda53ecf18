package org.callsign.policy.deploy;

import static java.util.Objects.requireNonNull;

import org.callsign.policy.log.Warnings;

/** Why a file is not put in force, in words for the operator. */
final class Refusal extends Exception {
    private final boolean mayPass;

    Refusal(String reason) {
        this(reason, false);
    }

    /** @param mayPass whether another bundle could supply what is missing */
    Refusal(String reason, boolean mayPass) {
        super(Warnings.oneLine(reason));
        this.mayPass = mayPass;
    }

    String reason() {
        return requireNonNull(getMessage());
    }

    boolean mayPass() {
        return mayPass;
    }
}
