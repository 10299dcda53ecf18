package org.callsign.ports.policy;

/** A question that was given to {@link Policies#askAgain}. */
@FunctionalInterface
public interface PendingQuestion {
    /** Stands where nothing has been asked. */
    PendingQuestion NONE = () -> {};

    /** Forgets the question. An answer that has been sent still arrives. Called on the loop. */
    void withdraw();
}
