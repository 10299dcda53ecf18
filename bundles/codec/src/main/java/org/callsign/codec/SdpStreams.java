package org.callsign.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.callsign.codec.SpeechStream.Direction;
import org.callsign.codec.SpeechStream.Format;
import org.callsign.codec.internal.Values;

/** Reads the speech and floor control streams from their lines, and writes them back among the lines that remain. */
final class SdpStreams {
    static final SdpSection NEW_SPEECH = SdpSection.of("a=ptime:20");
    static final SdpSection NEW_FLOOR = SdpSection.of();

    /** Attributes that describe one endpoint's sockets, and would be false of a relay's. */
    static final String[] TRANSPORT = {
        "a=rtcp:", "a=rtcp-mux", "a=candidate:", "a=remote-candidates:", "a=end-of-candidates", "a=ice-", "a=altc:"
    };

    private SdpStreams() {}

    static boolean isAudio(SdpSection section) {
        return section.media().get(0).equalsIgnoreCase("audio");
    }

    static boolean isSpeech(SdpSection section) {
        return isAudio(section)
                && section.value("i=").filter("speech"::equalsIgnoreCase).isPresent();
    }

    static boolean isFloor(SdpSection section) {
        List<String> media = section.media();
        return media.get(0).equalsIgnoreCase("application") && media.get(3).equalsIgnoreCase("MCPTT");
    }

    static SpeechStream speech(SdpSection section, SdpSection session) {
        List<String> media = section.media();
        int port = section.port();
        List<Format> formats = media.subList(3, media.size()).stream()
                .map(Values::count)
                .distinct()
                .map(type -> new Format(
                        type, section.value("a=rtpmap:" + type + " "), section.value("a=fmtp:" + type + " ")))
                .toList();
        return new SpeechStream(
                address(section, session),
                port,
                firstField(section, "a=rtcp:").map(Values::count).orElse(port + 1),
                media.get(2),
                direction(section).or(() -> direction(session)).orElse(Direction.SENDRECV),
                formats,
                Values.unsignedInt(firstField(section, "a=ssrc:").orElse("")));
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
        lines.add("a=" + Values.word(speech.direction()));
        speech.ssrc().ifPresent(ssrc -> {
            List<String> known = old.select("a=ssrc:" + ssrc + " ");
            lines.addAll(known.isEmpty() ? List.of("a=ssrc:" + ssrc + " cname:" + speech.address()) : known);
        });
        SdpSection rest = old.without("m=", "i=", "c=", "a=rtpmap:", "a=fmtp:", "a=ssrc:")
                .without(TRANSPORT)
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
                .plus(old.without("m=", "c=", "a=fmtp:").without(TRANSPORT).lines());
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
                ? Values.word(Direction.class, line.substring(2))
                : Optional.empty();
    }
}
