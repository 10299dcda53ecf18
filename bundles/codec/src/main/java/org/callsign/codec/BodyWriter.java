package org.callsign.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import org.callsign.api.Uri;
import org.callsign.codec.internal.xml.ConferenceXml;
import org.callsign.codec.internal.xml.XmlPartBinding;

/** Turns parts into content. */
final class BodyWriter {
    private static final EncodedBody NOTHING = new EncodedBody("", Map.of(), new byte[0]);

    /** RFC 5366 clause 4, and TS 24.379 6.3.4.1.3. */
    private static final Map<String, Map<String, String>> HEADERS = Map.of(
            ResourceLists.MEDIA_TYPE, Map.of("Content-Disposition", "recipient-list"),
            FloorRequest.MEDIA_TYPE, Map.of("Content-Disposition", "Info-Package"));

    private BodyWriter() {}

    static EncodedBody write(List<BodyPart> parts) {
        return switch (parts.size()) {
            case 0 -> NOTHING;
            case 1 -> write(parts.get(0));
            default -> Multipart.join(parts.stream().map(BodyWriter::write).toList());
        };
    }

    private static EncodedBody write(BodyPart part) {
        if (part instanceof OpaquePart opaque) {
            return opaque.encoded();
        }
        return new EncodedBody(part.mediaType(), HEADERS.getOrDefault(part.mediaType(), Map.of()), content(part));
    }

    private static byte[] content(BodyPart part) {
        if (part instanceof Sdp sdp) {
            return sdp.text().getBytes(UTF_8);
        }
        if (part instanceof ConferenceInfo roster) {
            return ConferenceXml.write(roster);
        }
        return part instanceof McpttInfo info ? McpttInfoWriter.write(info) : XmlPartBinding.write(part);
    }

    /** Writes and reads a typical body, which loads the classes that every other needs. */
    static void warmUp() {
        Uri user = Uri.of("sip:user@example.org");
        EncodedBody body =
                write(List.of(McpttInfo.EMPTY.with(McpttInfo.REQUEST_URI, user), Presence.ofAliases(user, List.of())));
        try {
            Body.read(body.contentType(), body.content());
        } catch (MalformedBodyException e) {
            throw new IllegalStateException("the codec cannot read what it wrote", e);
        }
    }
}
