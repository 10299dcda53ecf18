package org.callsign.client;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.callsign.codec.SpeechStream.Format;

/** The two layouts of AMR-WB frames in an RTP payload (RFC 4867 4.3, 4.4). */
public enum AmrPacking {
    BANDWIDTH_EFFICIENT(1),
    OCTET_ALIGNED(8);

    private static final Pattern OCTET_ALIGN = Pattern.compile("(?i)\\boctet-align\\s*=\\s*1");
    private static final int NO_MODE_REQUEST = 0xf0;
    private static final int REQUEST_BITS = 4;
    private static final int ENTRY_BITS = 6;

    private final int unit;

    AmrPacking(int unit) {
        this.unit = unit;
    }

    public static AmrPacking of(Format format) {
        return OCTET_ALIGN.matcher(format.fmtp().orElse("")).find() ? OCTET_ALIGNED : BANDWIDTH_EFFICIENT;
    }

    /** A payload of one frame. */
    public byte[] pack(AmrFrame frame) {
        int entry = padded(REQUEST_BITS);
        int speech = entry + padded(ENTRY_BITS);
        int bits = AmrFrame.bits(frame.description() >> 1);
        byte[] payload = new byte[(speech + bits + 7) / 8];
        payload[0] = (byte) NO_MODE_REQUEST;
        copy(new byte[] {(byte) frame.description()}, 8 - ENTRY_BITS, payload, entry, ENTRY_BITS);
        copy(frame.speech(), 0, payload, speech, bits);
        return payload;
    }

    /** @throws IllegalArgumentException if the payload is not AMR-WB in this layout */
    public List<AmrFrame> unpack(byte[] payload) {
        List<Integer> descriptions = new ArrayList<>();
        int at = padded(REQUEST_BITS);
        for (boolean more = true; more; at += padded(ENTRY_BITS)) {
            byte[] entry = new byte[1];
            copy(payload, at, entry, 8 - ENTRY_BITS, ENTRY_BITS);
            more = (entry[0] & 0x20) != 0;
            descriptions.add(entry[0] & 0x1f);
        }
        List<AmrFrame> frames = new ArrayList<>();
        for (int description : descriptions) {
            int bits = AmrFrame.bits(description >> 1);
            byte[] speech = new byte[(bits + 7) / 8];
            copy(payload, at, speech, 0, bits);
            frames.add(new AmrFrame(description >> 1, (description & 1) != 0, speech));
            at += padded(bits);
        }
        return frames;
    }

    private int padded(int bits) {
        return (bits + unit - 1) / unit * unit;
    }

    private static void copy(byte[] source, int from, byte[] target, int to, int bits) {
        if (from + bits > source.length * 8) {
            throw new IllegalArgumentException("an AMR-WB payload is cut short");
        }
        for (int i = 0; i < bits; i++) {
            int bit = (source[(from + i) / 8] >> (7 - (from + i) % 8)) & 1;
            target[(to + i) / 8] |= (byte) (bit << (7 - (to + i) % 8));
        }
    }
}
