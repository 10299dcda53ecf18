package org.callsign.media.internal.net;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The ports for media, as slots of three. The first two thirds of the range are pairs for RTP and RTCP; the last third
 * is for floor control.
 */
public record PortRange(int first, int last) {
    public static final int PORTS_PER_SLOT = 3;

    private static final Pattern RANGE = Pattern.compile("\\s*(\\d{1,5})\\s*-\\s*(\\d{1,5})\\s*");
    private static final int HIGHEST_PORT = 65_535;

    public PortRange {
        if (first < 1 || last > HIGHEST_PORT || last - even(first) + 1 < 2 * PORTS_PER_SLOT) {
            throw new IllegalArgumentException("media.ports " + first + "-" + last
                    + " must lie within 1-65535 and hold a call: six ports, the first of them even");
        }
    }

    public static PortRange parse(String text) {
        Matcher range = RANGE.matcher(text);
        if (!range.matches()) {
            throw new IllegalArgumentException("media.ports must be a range such as 30000-39999, not \"" + text + "\"");
        }
        return new PortRange(Integer.parseInt(range.group(1)), Integer.parseInt(range.group(2)));
    }

    public int slots() {
        return (last - even(first) + 1) / PORTS_PER_SLOT;
    }

    public LegPorts of(int slot) {
        return new LegPorts(slot, rtp(slot), floor(slot));
    }

    private int rtp(int slot) {
        return even(first) + 2 * slot;
    }

    private int floor(int slot) {
        return rtp(slots()) + slot;
    }

    /** The slot that has this port, or -1. */
    public int slotOf(int port) {
        if (port < rtp(0) || port >= floor(slots())) {
            return -1;
        }
        return port < floor(0) ? (port - rtp(0)) / 2 : port - floor(0);
    }

    private static int even(int port) {
        return port + (port & 1);
    }
}
