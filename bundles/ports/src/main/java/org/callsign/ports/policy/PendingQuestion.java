package org.callsign.ports.policy;

/** A question that was given to {@link Policies#askAgain}. */
@FunctionalInterface
public interface PendingQuestion {
    /** The value to hold while no question is pending. */
    PendingQuestion NONE = () -> {};

    /** Forgets the question. An answer that has been sent still arrives. Called on the loop. */
    void withdraw();
}
