package org.callsign.codec;

import static java.util.stream.Collectors.toUnmodifiableSet;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.callsign.codec.SpeechStream.Direction;
import org.callsign.codec.SpeechStream.Format;
import org.callsign.codec.internal.SimpleValues;

/** Reads the speech and floor control streams from their lines, and writes them back among the lines that remain. */
final class SdpStreams {
    static final SdpSection NEW_SPEECH = SdpSection.of("a=ptime:20");
    static final SdpSection NEW_FLOOR = SdpSection.of();

    /** Attributes that describe one leg, and would be false of the next. */
    private static final Set<String> LEG_ATTRIBUTES = Stream.of(
                    // Sockets and ICE (RFC 3605, 5761, 6947, 8839)
                    "rtcp rtcp-mux rtcp-mux-only altc candidate remote-candidates end-of-candidates source-filter",
                    // Preconditions and bearers (RFC 3312, TS 26.114)
                    "curr des conf 3gpp-qos-hint anbr",
                    // Capability negotiation (RFC 5939, 6871)
                    "acap tcap pcfg acfg lcfg csup creq rmcap omcap mfcap mscap sescap",
                    // Connections and their security (RFC 4145, 8122, 8842, TS 24.229)
                    "setup connection fingerprint tls-id 3ge2ae",
                    // Stream identities and groups (RFC 5888, 8830, 9143)
                    "mid group msid msid-semantic bundle-only",
                    // Extensions that both ends of a leg must agree to (RFC 3611, 4585, 5506, 6679, 8285)
                    "rtcp-xr rtcp-fb rtcp-rsize ecn-capable-rtp extmap extmap-allow-mixed",
                    // Optimal media routing (TS 29.079)
                    "visited-realm secondary-realm")
            .flatMap(names -> SdpSection.fields(names).stream())
            .collect(toUnmodifiableSet());

    private SdpStreams() {}

    static boolean describesLeg(String line) {
        if (!line.startsWith("a=")) {
            return false;
        }
        int colon = line.indexOf(':');
        String name = line.substring(2, colon < 0 ? line.length() : colon).toLowerCase(Locale.ROOT);
        return LEG_ATTRIBUTES.contains(name) || name.startsWith("ice-") || name.startsWith("omr-");
    }

    static boolean isAudio(SdpSection section) {
        return section.media().get(0).equalsIgnoreCase("audio");
    }

    static boolean isSpeech(SdpSection section) {
        return isAudio(section)
                && section.value("i=").filter("speech"::equalsIgnoreCase).isPresent();
    }

    static boolean isFloor(SdpSection section) {
        List<String> media = section.media();
        return media.get(0).equalsIgnoreCase("application")
                && !media.get(2).regionMatches(true, 0, "TCP", 0, 3)
                && media.get(3).equalsIgnoreCase("MCPTT");
    }

    static SpeechStream speech(SdpSection section, SdpSection session) {
        List<String> media = section.media();
        int port = section.port();
        List<Format> formats = media.subList(3, media.size()).stream()
                .map(SimpleValues::count)
                .distinct()
                .map(type -> new Format(
                        type, section.value("a=rtpmap:" + type + " "), section.value("a=fmtp:" + type + " ")))
                .toList();
        return new SpeechStream(
                address(section, session),
                port,
                firstField(section, "a=rtcp:").map(SimpleValues::count).orElse(port + 1),
                media.get(2),
                direction(section).or(() -> direction(session)).orElse(Direction.SENDRECV),
                formats,
                SimpleValues.unsignedInt(firstField(section, "a=ssrc:").orElse("")));
    }

    static FloorStream floor(SdpSection section, SdpSection session) {
        String parameters = String.join(";", section.select("a=fmtp:"));
        return new FloorStream(address(section, session), section.port(), FloorParameters.parse(parameters));
    }

    static SdpSection write(SpeechStream speech, SdpSection old) {
        List<String> lines = new ArrayList<>();
        StringBuilder media = new StringBuilder("m=audio " + speech.port() + " " + speech.protocol());
        for (Format format : speech.formats()) {
            media.append(' ').append(format.payloadType());
            format.rtpmap().ifPresent(map -> lines.add(("a=rtpmap:" + format.payloadType() + " " + map).strip()));
            format.fmtp().ifPresent(fmtp -> lines.add(("a=fmtp:" + format.payloadType() + " " + fmtp).strip()));
        }
        lines.addAll(List.of(media.toString(), "i=speech", "c=" + SdpSection.network(speech.address())));
        if (speech.rtcpPort() != speech.port() + 1) {
            lines.add("a=rtcp:" + speech.rtcpPort());
        }
        // Always stated, so that no direction at session level can stand in for it.
        lines.add("a=" + SimpleValues.word(speech.direction()));
        speech.ssrc().ifPresent(ssrc -> {
            List<String> known = old.select("a=ssrc:" + ssrc + " ");
            lines.addAll(known.isEmpty() ? List.of("a=ssrc:" + ssrc + " cname:" + speech.address()) : known);
        });
        SdpSection rest = old.without("m=", "i=", "c=", "a=rtpmap:", "a=fmtp:", "a=ssrc:")
                .without(SdpStreams::describesLeg)
                .without(line -> direction(line).isPresent());
        return new SdpSection(lines).plus(rest.lines());
    }

    static SdpSection write(FloorStream floor, SdpSection old) {
        List<String> lines = new ArrayList<>();
        lines.add("m=application " + floor.port() + " udp MCPTT");
        lines.add("c=" + SdpSection.network(floor.address()));
        if (!floor.parameters().equals(FloorParameters.NONE)) {
            lines.add("a=fmtp:MCPTT " + floor.parameters());
        }
        return new SdpSection(lines)
                .plus(old.without("m=", "c=", "a=fmtp:")
                        .without(SdpStreams::describesLeg)
                        .lines());
    }

    /** The milliseconds of {@code a=ptime} or {@code a=maxptime}, unless they are no whole number above 0. */
    static OptionalInt milliseconds(SdpSection section, String prefix) {
        long value = SimpleValues.unsignedInt(section.value(prefix).orElse("")).orElse(0);
        return value > 0 && value <= Integer.MAX_VALUE ? OptionalInt.of((int) value) : OptionalInt.empty();
    }

    static SdpSection limitPacketTime(SdpSection section, int most) {
        SdpSection limited = section.without("a=maxptime:").plus(List.of("a=maxptime:" + most));
        return milliseconds(section, "a=ptime:").orElse(0) > most
                ? limited.without("a=ptime:").plus(List.of("a=ptime:" + most))
                : limited;
    }

    private static String address(SdpSection section, SdpSection session) {
        return section.address()
                .or(session::address)
                .orElseThrow(() -> new IllegalArgumentException(
                        "no c= line for \"" + section.lines().get(0) + "\""));
    }

    private static Optional<String> firstField(SdpSection section, String prefix) {
        return section.value(prefix)
                .flatMap(value -> SdpSection.fields(value).stream().findFirst());
    }

    private static Optional<Direction> direction(SdpSection section) {
        return section.lines().stream()
                .map(SdpStreams::direction)
                .flatMap(Optional::stream)
                .findFirst();
    }

    private static Optional<Direction> direction(String line) {
        return line.startsWith("a=") && line.indexOf(':') < 0
                ? SimpleValues.word(Direction.class, line.substring(2))
                : Optional.empty();
    }
}
