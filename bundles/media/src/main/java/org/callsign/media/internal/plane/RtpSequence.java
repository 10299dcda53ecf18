package org.callsign.media.internal.plane;

import java.nio.ByteBuffer;
import java.time.Duration;

/**
 * Keeps a talker's plain RTP in one sequence under the SSRC that listeners were told, even if the talker starts a new
 * source or numbers its packets afresh (RFC 3550 5.1, 7.2). Until it does, no number changes.
 */
final class RtpSequence {
    /** Beyond these, a listener takes a packet for one of another sequence (RFC 3550 A.1). */
    private static final int MAX_DROPOUT = 3000;

    private static final int MAX_MISORDER = 100;

    /** A packet that comes this long after a later one was not merely overtaken. */
    private static final long LONGEST_OVERTAKING = Duration.ofMillis(500).toNanos();

    private static final long NANOS_PER_MILLI = 1_000_000;
    private static final int SHORTEST_GAP_MILLIS = 20;

    private boolean begun;
    private int source;
    private int sequenceOffset;
    private int timestampOffset;

    /** Of the newest packet, as listeners got it. */
    private int lastSequence;

    private int lastTimestamp;
    private long lastArrival;

    /** The next packet is the first under another SSRC, and keeps its own numbers. */
    void reset() {
        begun = false;
        sequenceOffset = 0;
        timestampOffset = 0;
    }

    /** Renumbers a packet that still has the talker's own SSRC. Allocates nothing. */
    void follow(ByteBuffer packet, long now, int clockRate) {
        int ahead = (short) (Rtp.sequence(packet) + sequenceOffset - lastSequence);
        if (begun && (Rtp.ssrc(packet) != source || breaks(ahead, now))) {
            long gap = Math.max(SHORTEST_GAP_MILLIS, (now - lastArrival) / NANOS_PER_MILLI);
            sequenceOffset = (short) (lastSequence + 1 - Rtp.sequence(packet));
            timestampOffset = lastTimestamp + (int) (gap * clockRate / 1000) - Rtp.timestamp(packet);
            Rtp.mark(packet);
            ahead = 1;
        }
        Rtp.shift(packet, sequenceOffset, timestampOffset);
        if (!begun || ahead > 0) {
            begun = true;
            source = Rtp.ssrc(packet);
            lastSequence = Rtp.sequence(packet);
            lastTimestamp = Rtp.timestamp(packet);
            lastArrival = now;
        }
    }

    int sequenceOffset() {
        return sequenceOffset;
    }

    int timestampOffset() {
        return timestampOffset;
    }

    private boolean breaks(int ahead, long now) {
        return ahead > MAX_DROPOUT || ahead < -MAX_MISORDER || (ahead <= 0 && now - lastArrival > LONGEST_OVERTAKING);
    }
}
