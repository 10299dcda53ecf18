package org.callsign.media.internal.process;

/** How long the server waits for the media process before it counts that as lost. */
final class Patience {
    static final int SECONDS = 5;

    private Patience() {}

    /** Waits so long for something, and says whether it has happened. */
    interface Wait<E extends Exception> {
        boolean atMost(long millis) throws E;
    }

    /** A second at a time, so that a pause of the server itself uses up only one. */
    static <E extends Exception> boolean until(Wait<E> wait) throws E {
        for (int second = 0; second < SECONDS; second++) {
            if (wait.atMost(1000)) {
                return true;
            }
        }
        return false;
    }
}
