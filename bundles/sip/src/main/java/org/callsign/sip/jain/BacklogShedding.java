package org.callsign.sip.jain;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.callsign.sip.SipTimers;
import org.callsign.sip.net.RawMessage;

/**
 * Drops requests unparsed when even rejecting them is too slow. If the wait reached T1, every request would arrive
 * twice and the parser would never catch up. So a request that is about to be retransmitted is dropped, and its
 * retransmission takes its place.
 */
final class BacklogShedding {
    static final int WAITING = 1_000;
    static final Duration WAIT = SipTimers.T1.multipliedBy(3).dividedBy(4);

    /** None of these is part of a call or an alert. */
    private static final List<byte[]> DROPPABLE_METHODS = Stream.of("REGISTER ", "PUBLISH ", "SUBSCRIBE ")
            .map(method -> method.getBytes(US_ASCII))
            .toList();

    private BacklogShedding() {}

    /** Whether to drop a packet that has waited this long, with so many behind it. */
    static boolean drops(RawMessage packet, int waiting, Duration waited) {
        return waiting > WAITING
                && waited.compareTo(WAIT) > 0
                && !packet.flow().reliable()
                && DROPPABLE_METHODS.stream()
                        .anyMatch(method -> Arrays.mismatch(packet.bytes().array(), method) == method.length);
    }
}
