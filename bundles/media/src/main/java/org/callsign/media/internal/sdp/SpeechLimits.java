package org.callsign.media.internal.sdp;

import static org.callsign.media.internal.sdp.AmrParameters.ALL_MODES;
import static org.callsign.media.internal.sdp.AmrParameters.CAPABILITY;
import static org.callsign.media.internal.sdp.AmrParameters.NEIGHBOUR;
import static org.callsign.media.internal.sdp.AmrParameters.PERIOD;

import org.callsign.codec.Sdp;
import org.callsign.codec.SpeechStream.Format;

/**
 * What a call's listeners ask of the speech that they get (RFC 4867 8.1). Nothing is transcoded, so every talker is
 * asked for the same.
 *
 * @param modes the codec modes that all of them take, one bit for each
 * @param everyOtherFrame whether the mode may change only at every second frame
 * @param neighboursOnly whether it should change only to a neighbouring mode
 * @param maxPacketTime in milliseconds
 */
public record SpeechLimits(int modes, boolean everyOtherFrame, boolean neighboursOnly, int maxPacketTime) {
    public static final int ANY_MODE = ALL_MODES;

    static final SpeechLimits NONE = new SpeechLimits(ALL_MODES, false, false, Integer.MAX_VALUE);

    /** One frame. No talker can send less, whatever a listener asks. */
    private static final int SHORTEST_PACKET = 20;

    /** A call's modes with one more leg. A leg that shares none leaves them as they are. */
    public static int narrow(int call, int leg) {
        return (call & leg) == 0 ? call : call & leg;
    }

    SpeechLimits withModes(int value) {
        return new SpeechLimits(value, everyOtherFrame, neighboursOnly, maxPacketTime);
    }

    /** Whether the call has a mode that this format leaves out. */
    boolean exceed(Format format) {
        return (modes & ~AmrParameters.of(format).modes()) != 0;
    }

    /** Whether a leg with this format shares a mode with the others. */
    boolean admit(Format format) {
        return (modes & AmrParameters.of(format).modes()) != 0;
    }

    /** These limits with those of a description, in which the call has this format. */
    SpeechLimits and(Sdp sdp, Format format) {
        AmrParameters asked = AmrParameters.of(format);
        return new SpeechLimits(
                narrow(modes, asked.modes()),
                everyOtherFrame || asked.is(PERIOD, "2"),
                neighboursOnly || asked.is(NEIGHBOUR, "1"),
                Math.min(
                        maxPacketTime,
                        Math.max(SHORTEST_PACKET, sdp.maxPacketTime().orElse(maxPacketTime))));
    }

    /** Whether the two formats of a leg let its far end send a mode that some listener does not take. */
    boolean exceededBy(Format ours, Format theirs) {
        return (AmrParameters.of(ours).modes() & AmrParameters.of(theirs).modes() & ~modes) != 0;
    }

    /** The format as we offer it. */
    Format offer(Format format) {
        if (!AmrParameters.applyTo(format)) {
            return format;
        }
        return modeChanges(AmrParameters.of(format).withModes(modes), everyOtherFrame)
                .onto(format);
    }

    /**
     * The answer to an offered format. An offered mode set is returned as it came, and a period is demanded only of an
     * offerer that can keep to one (8.3.1).
     */
    Format answer(Format offered) {
        if (!AmrParameters.applyTo(offered)) {
            return offered;
        }
        AmrParameters theirs = AmrParameters.of(offered);
        AmrParameters ours = theirs.values().containsKey(AmrParameters.MODE_SET) ? theirs : theirs.withModes(modes);
        return modeChanges(ours, everyOtherFrame && theirs.is(CAPABILITY, "2")).onto(offered);
    }

    private AmrParameters modeChanges(AmrParameters parameters, boolean period) {
        AmrParameters paced = period ? parameters.with(PERIOD, "2") : parameters;
        return neighboursOnly ? paced.with(NEIGHBOUR, "1") : paced;
    }
}
