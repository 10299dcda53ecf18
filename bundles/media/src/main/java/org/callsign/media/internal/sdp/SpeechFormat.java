package org.callsign.media.internal.sdp;

import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.callsign.codec.Sdp;
import org.callsign.codec.SpeechStream;
import org.callsign.codec.SpeechStream.Format;

/**
 * How a call's speech is coded. Nothing is transcoded, so every leg must have this format, under any payload type.
 *
 * @param template the description that it came from, whose attributes and keys our offers repeat
 * @param encrypted whether packets may be SRTP
 */
public record SpeechFormat(Format format, String protocol, boolean encrypted, Sdp template) {
    /** Our offer when there is no caller to follow: AMR-WB in both packings. */
    public static final List<Format> EITHER_PACKING =
            List.of(Format.AMR_WB, new Format(98, Format.AMR_WB.rtpmap(), Optional.of("octet-align=1")));

    /** These change the layout of an AMR payload; all but the last by being 1 (RFC 4867 8.3.1). */
    private static final Pattern PACKING =
            Pattern.compile("(?i)\\b(?:(octet-align|crc|robust-sorting)\\s*=\\s*1|(interleaving)\\s*=)");

    private static final Set<String> PROTOCOLS = Set.of("RTP/AVP", "RTP/AVPF", "RTP/SAVP", "RTP/SAVPF");

    /** The first that is offered of a group's preferred codecs and AMR-WB. */
    public static Optional<SpeechFormat> choose(Sdp offer, List<String> preferred) {
        return speechOf(offer)
                .flatMap(speech -> Stream.concat(preferred.stream(), Stream.of(Format.AMR_WB.encoding()))
                        .flatMap(name -> speech.formats().stream()
                                .filter(offered -> offered.encoding().equalsIgnoreCase(name)))
                        .findFirst()
                        .map(format -> new SpeechFormat(
                                format, speech.protocol(), isSecure(speech.protocol()) || hasKeys(offer), offer)));
    }

    /** This format as the description numbers it, if it is there with the same protection. */
    public Optional<Format> in(Sdp sdp) {
        return speechOf(sdp)
                .filter(speech -> isSecure(speech.protocol()) == isSecure(protocol))
                .flatMap(speech ->
                        speech.formats().stream().filter(this::interchangeable).findFirst());
    }

    private boolean interchangeable(Format other) {
        return other.equals(format)
                || (other.encoding().equals(format.encoding())
                        && channels(other).equals(channels(format))
                        && packing(other).equals(packing(format)));
    }

    private static Optional<SpeechStream> speechOf(Sdp sdp) {
        return sdp.speech()
                .filter(speech -> PROTOCOLS.contains(speech.protocol().toUpperCase(Locale.ROOT)));
    }

    private static boolean isSecure(String protocol) {
        return protocol.toUpperCase(Locale.ROOT).contains("SAVP");
    }

    private static boolean hasKeys(Sdp sdp) {
        String text = sdp.text();
        return text.contains("\na=key-mgmt:") || text.contains("\na=crypto:");
    }

    private static String channels(Format format) {
        String[] parts = format.rtpmap().orElse("").split("/", -1);
        return parts.length > 2 ? parts[2].strip() : "1";
    }

    private static Set<String> packing(Format format) {
        return PACKING.matcher(format.fmtp().orElse(""))
                .results()
                .map(found -> Objects.toString(found.group(1), "interleaving").toLowerCase(Locale.ROOT))
                .collect(toSet());
    }
}
