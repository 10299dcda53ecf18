package org.callsign.kernel;

/** A step that waits for its time. */
@FunctionalInterface
public interface Timer {
    /** The value of a field while no timer is running. */
    Timer NONE = () -> {};

    /** Drops the step, unless it has run. Called on the loop. */
    void cancel();
}
