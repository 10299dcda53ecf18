package org.callsign.sip.transport;

import java.time.Duration;

/**
 * How far a transport is behind.
 *
 * @param waiting the messages in its queues
 * @param delay how long they take to pass
 * @param crowded whether it holds as many transactions as the heap has room for
 */
public record TransportLoad(int waiting, Duration delay, boolean crowded) {
    public static final TransportLoad NONE = new TransportLoad(0, Duration.ZERO, false);
}
