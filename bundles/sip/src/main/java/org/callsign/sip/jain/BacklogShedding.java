package org.callsign.sip.jain;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.callsign.sip.SipTimers;
import org.callsign.sip.net.RawMessage;

/**
 * What to do when even refusing is too slow. Were the wait to reach T1, every request would come twice, and the parser
 * would never catch up. So a request that is about to be repeated is dropped unread, and its repeat takes its place.
 */
final class BacklogShedding {
    static final int WAITING = 1_000;
    static final Duration WAIT = SipTimers.T1.multipliedBy(3).dividedBy(4);

    /** None of these is part of a call or an alert. */
    private static final List<byte[]> PATIENT = Stream.of("REGISTER ", "PUBLISH ", "SUBSCRIBE ")
            .map(method -> method.getBytes(US_ASCII))
            .toList();

    private BacklogShedding() {}

    /** Whether to drop a packet that has waited this long, with so many behind it. */
    static boolean drops(RawMessage packet, int waiting, Duration waited) {
        return waiting > WAITING
                && waited.compareTo(WAIT) > 0
                && !packet.flow().reliable()
                && PATIENT.stream()
                        .anyMatch(method -> Arrays.mismatch(packet.bytes().array(), method) == method.length);
    }
}
