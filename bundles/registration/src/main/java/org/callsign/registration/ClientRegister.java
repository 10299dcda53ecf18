package org.callsign.registration;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.callsign.api.ClientId;
import org.callsign.codec.Body;
import org.callsign.codec.MalformedBodyException;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.OpaquePart;
import org.callsign.sip.Headers;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the client's own REGISTER says: the request itself, or the one that a core has enclosed (TS 24.229 5.4.1.7A).
 *
 * @param tagged whether its Contact has an MCPTT feature tag; unknown if the core has enclosed nothing
 */
record ClientRegister(boolean thirdParty, McpttInfo info, Optional<Boolean> tagged) {
    private static final Logger LOG = LoggerFactory.getLogger(ClientRegister.class);
    private static final Pattern EMPTY_LINE = Pattern.compile("\r?\n\r?\n");
    private static final Pattern FOLD = Pattern.compile("\r?\n[ \t]");
    private static final Map<String, String> COMPACT = Map.of("m", "Contact", "c", "Content-Type");

    static ClientRegister of(SipRequest request, SenderIdentity.Client sender) {
        boolean thirdParty = sender.asserted()
                && (!request.uriIn("From").equals(request.uriIn("To"))
                        || request.body().opaque(OpaquePart.SIP_MESSAGE).isPresent());
        Optional<SipRequest> own = thirdParty ? enclosed(request) : Optional.of(request);
        return new ClientRegister(
                thirdParty,
                own.orElse(request).info(),
                own.map(one -> McpttHeaders.hasFeatureTag(one, "Contact") || McpttHeaders.hasIcsi(one, "Contact")));
    }

    Optional<ClientId> client() {
        return info.get(McpttInfo.CLIENT_ID);
    }

    /** A core may enclose its 200 as well. Latin-1 keeps one character for each byte. */
    private static Optional<SipRequest> enclosed(SipRequest outer) {
        return outer.body().parts().stream()
                .flatMap(part ->
                        part instanceof OpaquePart opaque && opaque.mediaType().equals(OpaquePart.SIP_MESSAGE)
                                ? Stream.of(new String(opaque.content(), StandardCharsets.ISO_8859_1).stripLeading())
                                : Stream.empty())
                .filter(text -> text.startsWith("REGISTER "))
                .findFirst()
                .map(text -> parse(text, outer));
    }

    /** The part's end is the body's, whatever its Content-Length says. */
    private static SipRequest parse(String text, SipRequest outer) {
        String[] halves = EMPTY_LINE.split(text, 2);
        Headers headers = new Headers(FOLD.matcher(halves[0])
                .replaceAll(" ")
                .lines()
                .skip(1)
                .map(line -> line.split(":", 2))
                .filter(field -> field.length == 2)
                .map(field -> new Headers.Field(fullName(field[0].strip()), field[1].strip()))
                .toList());
        Body body = Body.EMPTY;
        try {
            byte[] content = (halves.length < 2 ? "" : halves[1]).getBytes(StandardCharsets.ISO_8859_1);
            body = Body.read(headers.text("Content-Type").orElse(null), content);
        } catch (MalformedBodyException e) {
            // The cause may quote the body, and so the token.
            LOG.info(
                    "The REGISTER enclosed for {} has a malformed body",
                    outer.uriIn("To").orElse(outer.uri()));
        }
        return new SipRequest("REGISTER", outer.uri(), headers, body);
    }

    private static String fullName(String name) {
        return COMPACT.getOrDefault(name.toLowerCase(Locale.ROOT), name);
    }
}
