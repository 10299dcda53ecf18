package org.callsign.sip.transport;

import java.time.Duration;

/**
 * The backlog of a transport.
 *
 * @param waiting the messages in its queues
 * @param delay how long a message waits in those queues
 * @param transactionMemoryFull whether it holds as many transactions as the heap has room for
 */
public record TransportLoad(int waiting, Duration delay, boolean transactionMemoryFull) {
    public static final TransportLoad NONE = new TransportLoad(0, Duration.ZERO, false);
}
