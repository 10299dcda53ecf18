package org.callsign.sip.net;

import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.callsign.sip.Expires;
import org.jspecify.annotations.Nullable;

/** Finds where messages end in a stream (RFC 3261 18.3), and the keep-alives between them (RFC 5626 4.4.1). */
final class StreamFramer {
    private static final Pattern LENGTH = Pattern.compile("(?i)\\n(?:content-length|l)[ \\t]*+:\\s*+(\\d++)");

    private final int maxBytes;
    private int scanned;
    private int length;
    private long toSkip;
    private int emptyLines;

    enum Kind {
        PING,
        MESSAGE,
        /** Its body is skipped, so the stream can go on. */
        HEAD_OF_TOO_LARGE,
        /** The headers do not end within the limit, so the rest of the stream cannot be framed. */
        HEADERS_TOO_LARGE
    }

    record Frame(Kind kind, ByteBuffer bytes) {}

    StreamFramer(int maxBytes) {
        this.maxBytes = maxBytes;
    }

    boolean isWithinMessage(ByteBuf in) {
        return in.isReadable() || toSkip > 0;
    }

    /** Takes the next frame, if all of it is there. */
    @Nullable
    Frame next(ByteBuf in) {
        int skipped = (int) Math.min(toSkip, in.readableBytes());
        in.skipBytes(skipped);
        toSkip -= skipped;
        if (length == 0) {
            if (skipEmptyLines(in)) {
                return take(Kind.PING, in, 0);
            }
            int head = endOfHead(in);
            if (head < 0) {
                if (scanned < TransportLimits.HEAD_BYTES) {
                    return null;
                }
                toSkip = Long.MAX_VALUE;
                return take(Kind.HEADERS_TOO_LARGE, in, 0);
            }
            Matcher stated = LENGTH.matcher(in.toString(in.readerIndex(), head, StandardCharsets.ISO_8859_1));
            long body = stated.find() ? Expires.number(stated.group(1)).orElse(0) : 0;
            if (head + body > maxBytes) {
                toSkip = body;
                return take(Kind.HEAD_OF_TOO_LARGE, in, head);
            }
            length = head + (int) body;
        }
        return in.readableBytes() < length ? null : take(Kind.MESSAGE, in, length);
    }

    /**
     * Skips empty lines, and returns whether there were at least two, which is a ping. Several pings in one read get
     * one pong, so a flood of them is cheap.
     */
    private boolean skipEmptyLines(ByteBuf in) {
        while (in.isReadable() && Character.isWhitespace(in.getByte(in.readerIndex()))) {
            emptyLines += in.readByte() == '\n' ? 1 : 0;
        }
        return emptyLines >= 2;
    }

    private int endOfHead(ByteBuf in) {
        int start = in.readerIndex();
        for (int end = Math.min(in.readableBytes(), TransportLimits.HEAD_BYTES); scanned < end; scanned++) {
            int at = start + scanned;
            if (scanned >= 2
                    && in.getByte(at) == '\n'
                    && in.getByte(in.getByte(at - 1) == '\r' ? at - 2 : at - 1) == '\n') {
                return scanned + 1;
            }
        }
        return -1;
    }

    private Frame take(Kind kind, ByteBuf in, int count) {
        byte[] bytes = new byte[count];
        in.readBytes(bytes);
        scanned = 0;
        length = 0;
        emptyLines = 0;
        return new Frame(kind, ByteBuffer.wrap(bytes));
    }
}
