package org.callsign.codec;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.callsign.codec.internal.SimpleValues;

/**
 * The audio stream of a session description.
 *
 * @param address as it was written: a name is never looked up
 * @param port the RTP port
 * @param rtcpPort from {@code a=rtcp} (RFC 3605), or else the next port
 * @param protocol such as {@code RTP/AVP}
 * @param formats in order of preference
 * @param ssrc from {@code a=ssrc} (RFC 5576)
 */
public record SpeechStream(
        String address,
        int port,
        int rtcpPort,
        String protocol,
        Direction direction,
        List<Format> formats,
        OptionalLong ssrc) {
    /** Which way media flows, as the description's author sees it (RFC 3264 5.1). */
    public enum Direction {
        SENDRECV,
        SENDONLY,
        RECVONLY,
        INACTIVE;

        /** The direction that answers this one. */
        public Direction reversed() {
            return switch (this) {
                case SENDONLY -> RECVONLY;
                case RECVONLY -> SENDONLY;
                case SENDRECV, INACTIVE -> this;
            };
        }
    }

    /**
     * An RTP payload format.
     *
     * @param rtpmap such as {@code AMR-WB/16000}; a static payload type needs none
     * @param fmtp such as {@code octet-align=1}
     */
    public record Format(int payloadType, Optional<String> rtpmap, Optional<String> fmtp) {
        /** The codec that every MCPTT client has. */
        public static final Format AMR_WB = of(97, "AMR-WB/16000");

        /** Speech codecs with a payload type of their own (RFC 3551 clause 6). */
        private static final Map<Integer, String> STATIC =
                Map.of(0, "PCMU", 3, "GSM", 4, "G723", 8, "PCMA", 9, "G722", 18, "G729");

        public Format {
            SimpleValues.inRange("payload type", payloadType, 0, 127);
            rtpmap.ifPresent(LineBreakGuard::checked);
            fmtp.ifPresent(LineBreakGuard::checked);
        }

        public static Format of(int payloadType, String rtpmap) {
            return new Format(payloadType, Optional.of(rtpmap), Optional.empty());
        }

        /** The codec's name in upper case, such as {@code AMR-WB}; empty text if nothing names it. */
        public String encoding() {
            return rtpmap.map(map -> map.split("/", 2)[0].toUpperCase(Locale.ROOT))
                    .orElse(STATIC.getOrDefault(payloadType, ""));
        }
    }

    public SpeechStream {
        LineBreakGuard.word("address", address);
        LineBreakGuard.word("protocol", protocol);
        SimpleValues.inRange("RTP port", port, 1, SimpleValues.MAX_PORT);
        SimpleValues.inRange("RTCP port", rtcpPort, 1, SimpleValues.MAX_PORT);
        ssrc.ifPresent(value -> SimpleValues.inRange("ssrc", value, 0, SimpleValues.MAX_UNSIGNED_INT));
        formats = List.copyOf(formats);
        if (formats.isEmpty()) {
            throw new IllegalArgumentException("the audio stream has no RTP format");
        }
    }

    /** A two-way RTP/AVP stream with RTCP on the next port. */
    public static SpeechStream of(String address, int port, List<Format> formats) {
        return new SpeechStream(address, port, port + 1, "RTP/AVP", Direction.SENDRECV, formats, OptionalLong.empty());
    }

    /** The same stream at another place, with RTCP on the next port. */
    public SpeechStream at(String newAddress, int newPort) {
        return new SpeechStream(newAddress, newPort, newPort + 1, protocol, direction, formats, ssrc);
    }

    public SpeechStream withRtcpPort(int value) {
        return new SpeechStream(address, port, value, protocol, direction, formats, ssrc);
    }

    public SpeechStream withDirection(Direction value) {
        return new SpeechStream(address, port, rtcpPort, protocol, value, formats, ssrc);
    }

    public SpeechStream withFormats(List<Format> value) {
        return new SpeechStream(address, port, rtcpPort, protocol, direction, value, ssrc);
    }

    public SpeechStream withSsrc(OptionalLong value) {
        return new SpeechStream(address, port, rtcpPort, protocol, direction, formats, value);
    }
}
