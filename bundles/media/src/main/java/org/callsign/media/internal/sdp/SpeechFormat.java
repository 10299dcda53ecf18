package org.callsign.media.internal.sdp;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.callsign.codec.Sdp;
import org.callsign.codec.SpeechStream;
import org.callsign.codec.SpeechStream.Format;

/**
 * How a call's speech is coded. Nothing is transcoded, so every leg must have this format, under any payload type.
 *
 * @param template the description that it came from, whose attributes and keys our offers repeat
 * @param encrypted whether packets may be SRTP
 * @param limits what the legs so far ask of a talker
 */
public record SpeechFormat(Format format, String protocol, boolean encrypted, Sdp template, SpeechLimits limits) {
    /** Our offer when there is no caller to follow: AMR-WB in both packings. */
    public static final List<Format> EITHER_PACKING =
            List.of(Format.AMR_WB, new Format(98, Format.AMR_WB.rtpmap(), Optional.of("octet-align=1")));

    private static final int STATIC_CLOCK_RATE = 8000;
    private static final Set<String> PROTOCOLS = Set.of("RTP/AVP", "RTP/AVPF", "RTP/SAVP", "RTP/SAVPF");

    /** The first that is offered of a group's preferred codecs and AMR-WB. */
    public static Optional<SpeechFormat> choose(Sdp offer, List<String> preferred) {
        return speechOf(offer)
                .filter(LocalSdp::isUnicast)
                .flatMap(speech -> Stream.concat(preferred.stream(), Stream.of(Format.AMR_WB.encoding()))
                        .flatMap(name -> speech.formats().stream()
                                .filter(offered -> offered.encoding().equalsIgnoreCase(name)))
                        .findFirst())
                .map(format -> of(offer, format));
    }

    /** The first format of a stored leg's far end that our own description has too. */
    public static Optional<SpeechFormat> agreed(Sdp ours, Sdp theirs) {
        return speechOf(theirs).stream()
                .flatMap(speech -> speech.formats().stream())
                .map(format -> of(theirs, format))
                .filter(found -> found.in(ours).isPresent())
                .findFirst();
    }

    private static SpeechFormat of(Sdp sdp, Format format) {
        String protocol = sdp.speech().orElseThrow().protocol();
        return new SpeechFormat(
                format, protocol, isSecure(protocol) || hasKeys(sdp), sdp, SpeechLimits.NONE.and(sdp, format));
    }

    /** Every form in which the template has this codec, such as both packings, in its order. */
    public List<SpeechFormat> variants() {
        return template.speech().orElseThrow().formats().stream()
                .filter(other -> other.encoding().equals(format.encoding()))
                .map(other -> other.equals(format) ? this : of(template, other))
                .toList();
    }

    /** This format as the description numbers it, if it is there with the same protection. */
    public Optional<Format> in(Sdp sdp) {
        return in(sdp, format.payloadType());
    }

    /** Of several, one that shares a mode with the call goes first, and then one with this payload type. */
    public Optional<Format> in(Sdp sdp, int payloadType) {
        return speechOf(sdp)
                .filter(speech -> isSecure(speech.protocol()) == isSecure(protocol))
                .flatMap(speech -> speech.formats().stream()
                        .filter(this::interchangeable)
                        .min(Comparator.comparingInt(found ->
                                (limits.admit(found) ? 0 : 2) + (found.payloadType() == payloadType ? 0 : 1))));
    }

    /** Whether the description has this format in a stream that can be served, whatever its modes. */
    public boolean isCarriedBy(Sdp sdp) {
        return in(sdp).filter(found -> clockRate(found) == clockRate()).isPresent()
                && LocalSdp.isUnicast(sdp.speech().orElseThrow());
    }

    /** The codec modes, one bit for each, of a description that has this format. */
    public int modesIn(Sdp sdp) {
        return AmrParameters.of(in(sdp).orElseThrow()).modes();
    }

    /** Whether one of these modes is among the call's. */
    public boolean admits(int modes) {
        return (limits.modes() & modes) != 0;
    }

    public SpeechFormat withModes(int modes) {
        return new SpeechFormat(format, protocol, encrypted, template, limits.withModes(modes));
    }

    /** Whether the description has this format under the same payload type. */
    public boolean keepsItsNumberIn(Sdp sdp) {
        return in(sdp).filter(found -> found.payloadType() == format.payloadType())
                .isPresent();
    }

    /** This format with the limits of a description that has it. */
    public SpeechFormat limitedBy(Sdp sdp) {
        return new SpeechFormat(format, protocol, encrypted, template, limits.and(sdp, in(sdp).orElseThrow()));
    }

    /** The same, for a far end that takes these modes, whichever the description states. */
    public SpeechFormat limitedBy(Sdp sdp, int modes) {
        return limitedBy(sdp).withModes(SpeechLimits.narrow(limits.modes(), modes));
    }

    /** One of our formats, as an offer states it now. */
    public Format offer(Format ours) {
        return limits.offer(ours);
    }

    /** Our answer to an offer that has this format. */
    public Format answer(Sdp offer) {
        return limits.answer(in(offer).orElseThrow());
    }

    /**
     * Whether a leg's offer and answer differ from the call's format, although a far end that takes these modes could
     * use it.
     */
    public boolean departsFrom(Sdp ours, Sdp theirs, int modes) {
        List<Format> offered = ours.speech().orElseThrow().formats();
        // RFC 3264 10.2: an answer with several of our formats may be followed by speech in the first of them.
        if (offered.size() > 1 && !interchangeable(agreed(ours, theirs).orElseThrow().format)) {
            return true;
        }
        if (!admits(modes)) {
            return false;
        }
        Format our = in(ours).orElseThrow();
        return limits.exceed(our)
                || (limits.modes() != SpeechLimits.ANY_MODE
                        && limits.exceededBy(our, in(theirs, our.payloadType()).orElseThrow()));
    }

    /** RTP timestamp units in a second. */
    public int clockRate() {
        return clockRate(format);
    }

    private boolean interchangeable(Format other) {
        return other.equals(format)
                || (other.encoding().equals(format.encoding())
                        && channels(other).equals(channels(format))
                        && AmrParameters.of(other)
                                .packing()
                                .equals(AmrParameters.of(format).packing()));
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

    /** The static payload types of speech all have 8,000 (RFC 3551 clause 6). */
    private static int clockRate(Format format) {
        String[] parts = format.rtpmap().orElse("").split("/", -1);
        try {
            return parts.length > 1 ? Integer.parseInt(parts[1].strip()) : STATIC_CLOCK_RATE;
        } catch (NumberFormatException unreadable) {
            return STATIC_CLOCK_RATE;
        }
    }
}
