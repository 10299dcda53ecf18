package org.callsign.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.codec.internal.BodyLimits;
import org.callsign.codec.internal.CharsetDecoding;
import org.callsign.codec.internal.ContentType;
import org.callsign.codec.internal.xml.ConferenceXml;
import org.callsign.codec.internal.xml.XmlPartBinding;
import org.callsign.codec.internal.xml.XmlReader;
import org.jspecify.annotations.Nullable;

/** Turns content into parts, by media type. */
final class BodyReader {
    /** What a part without Content-Type is (RFC 2046 5.1). */
    private static final String DEFAULT_TYPE = "text/plain";

    private final List<BodyPart> parts = new ArrayList<>();

    private BodyReader() {}

    static List<BodyPart> read(@Nullable String contentType, byte[] content) throws MalformedBodyException {
        if (contentType == null || contentType.isBlank()) {
            if (CharsetDecoding.isBlank(content)) {
                return List.of();
            }
            throw new MalformedBodyException("the body has no Content-Type");
        }
        try {
            BodyReader reader = new BodyReader();
            reader.add(contentType, Map.of(), content, 0);
            return reader.parts;
        } catch (IllegalArgumentException e) {
            throw new MalformedBodyException(String.valueOf(e.getMessage()));
        }
    }

    private void add(String contentType, Map<String, String> headers, byte[] content, int depth)
            throws MalformedBodyException {
        ContentType type = ContentType.parse(contentType);
        if (type.mediaType().startsWith("multipart/")) {
            BodyLimits.check("levels of multipart", depth + 1, BodyLimits.MULTIPART_DEPTH);
            for (Multipart.Entity entity : Multipart.split(type, content)) {
                add(entity.contentType().orElse(DEFAULT_TYPE), entity.headers(), entity.content(), depth + 1);
            }
        } else {
            BodyLimits.check("parts", parts.size() + 1, BodyLimits.PARTS);
            parts.add(part(type, headers, content));
        }
    }

    private static BodyPart part(ContentType type, Map<String, String> headers, byte[] content)
            throws MalformedBodyException {
        if (type.mediaType().equals(Sdp.MEDIA_TYPE)) {
            return Sdp.parse(CharsetDecoding.ofText(Multipart.decoded(headers, content)));
        }
        // The change requests write some types without their suffix.
        String xmlType = type.mediaType().endsWith("+xml") ? type.mediaType() : type.mediaType() + "+xml";
        Optional<XmlReader.RootReader<BodyPart>> reading = switch (xmlType) {
            case McpttInfo.MEDIA_TYPE -> Optional.of(McpttInfoReader::read);
            case ConferenceInfo.MEDIA_TYPE -> Optional.of(ConferenceXml::read);
            default -> XmlPartBinding.readerFor(xmlType);
        };
        if (reading.isEmpty()) {
            return new OpaquePart(type.toString(), headers, content);
        }
        try {
            return XmlReader.read(
                    CharsetDecoding.ofXml(Multipart.decoded(headers, content), type.parameter("charset")),
                    reading.get());
        } catch (IllegalArgumentException e) {
            String name =
                    xmlType.replace("application/", "").replace("vnd.3gpp.", "").replace("+xml", "");
            throw new MalformedBodyException(name + ": " + e.getMessage());
        }
    }
}
