package org.callsign.client;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** 20 ms of AMR-WB speech, which is never decoded here. Files hold frames as RFC 4867 clause 5 says. */
public final class AmrFrame {
    public static final Duration LENGTH = Duration.ofMillis(20);

    private static final String MAGIC = "#!AMR-WB\n";

    /** The speech bits of each frame type (TS 26.201 table 1a); -1 where the type is reserved. */
    private static final int[] BITS = {132, 177, 253, 285, 317, 365, 397, 461, 477, 40, -1, -1, -1, -1, 0, 0};

    private final int type;
    private final boolean good;
    private final byte[] speech;

    /**
     * @param good false if the frame is damaged
     * @param speech as many bits as the type has, first bit highest; any beyond those are dropped
     */
    public AmrFrame(int type, boolean good, byte[] speech) {
        int bits = bits(type);
        if (speech.length * 8 < bits) {
            throw new IllegalArgumentException("an AMR-WB frame is cut short");
        }
        this.type = type;
        this.good = good;
        this.speech = Arrays.copyOf(speech, (bits + 7) / 8);
        if (bits % 8 != 0) {
            this.speech[bits / 8] &= (byte) (0xff00 >> (bits % 8));
        }
    }

    static int bits(int type) {
        if (type < 0 || type >= BITS.length || BITS[type] < 0) {
            throw new IllegalArgumentException("AMR-WB has no frame type " + type);
        }
        return BITS[type];
    }

    /** Frames of noise at 12.65 kbit/s, to stand in for speech. */
    public static List<AmrFrame> noise(int count, RandomGenerator random) {
        return Stream.generate(() -> {
                    byte[] speech = new byte[32];
                    random.nextBytes(speech);
                    return new AmrFrame(2, true, speech);
                })
                .limit(count)
                .toList();
    }

    /** @throws IllegalArgumentException if this is no whole single-channel AMR-WB file */
    public static List<AmrFrame> readFile(byte[] file) {
        if (file.length < MAGIC.length() || !new String(file, 0, MAGIC.length(), US_ASCII).equals(MAGIC)) {
            throw new IllegalArgumentException("not an AMR-WB file: it does not start with #!AMR-WB");
        }
        List<AmrFrame> frames = new ArrayList<>();
        for (int at = MAGIC.length(); at < file.length; ) {
            int header = file[at++];
            int type = (header >> 3) & 0x0f;
            int end = Math.min(file.length, at + (bits(type) + 7) / 8);
            frames.add(new AmrFrame(type, (header & 0x04) != 0, Arrays.copyOfRange(file, at, end)));
            at = end;
        }
        return frames;
    }

    /** What a file starts with. */
    public static byte[] fileHeader() {
        return MAGIC.getBytes(US_ASCII);
    }

    /** This frame as a file holds it. */
    public byte[] stored() {
        return ByteBuffer.allocate(1 + speech.length)
                .put((byte) (description() << 2))
                .put(speech)
                .array();
    }

    /** The five bits of frame type and quality. */
    int description() {
        return (type << 1) | (good ? 1 : 0);
    }

    byte[] speech() {
        return speech;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AmrFrame that && Arrays.equals(stored(), that.stored());
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(stored());
    }

    @Override
    public String toString() {
        return HexFormat.of().formatHex(stored());
    }
}
