package org.callsign.kernel;

/** A step that waits for its time. */
@FunctionalInterface
public interface Timer {
    /** Stands where no timer runs. */
    Timer NONE = () -> {};

    /** Drops the step, unless it has run. Called on the loop. */
    void cancel();
}
