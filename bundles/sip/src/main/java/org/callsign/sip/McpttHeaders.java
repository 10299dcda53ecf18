package org.callsign.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Optional;
import org.callsign.api.Uri;

/** The headers that mark a request as MCPTT's (TS 24.379 clause 4 and annex D). */
public final class McpttHeaders {
    public static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";
    public static final String FEATURE_TAG = "+g.3gpp.mcptt";
    public static final String ICSI_TAG = "+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";

    /** Both feature tags, to follow a Contact's address. */
    public static final String CONTACT_TAGS = ";" + FEATURE_TAG + ";" + ICSI_TAG;

    public static final Headers ACCEPT_ICSI =
            Headers.NONE.plus("Accept-Contact", "*;" + ICSI_TAG + ";require;explicit");

    /** Both Accept-Contact values. */
    public static final Headers ACCEPT_CONTACT = Headers.NONE
            .plus("Accept-Contact", "*;" + FEATURE_TAG + ";require;explicit")
            .plus(ACCEPT_ICSI);

    private McpttHeaders() {}

    /** The P-Asserted-Identity and P-Asserted-Service headers of a request from the function with this PSI. */
    public static Headers asserting(Uri psi) {
        return Headers.NONE
                .plus("P-Asserted-Identity", HeaderValue.address(psi))
                .plus("P-Asserted-Service", ICSI);
    }

    /** Whether some value of Contact or Accept-Contact has the MCPTT feature tag. */
    public static boolean hasFeatureTag(SipMessage message, String header) {
        return message.headers().values(header).stream()
                .anyMatch(value -> tag(value, "g.3gpp.mcptt").isPresent());
    }

    /** Whether some value of Contact or Accept-Contact lists the MCPTT ICSI. */
    public static boolean hasIcsi(SipMessage message, String header) {
        return message.headers().values(header).stream()
                .flatMap(value -> tag(value, "g.3gpp.icsi-ref").stream())
                .flatMap(list -> HeaderValue.split(decoded(list), ',').stream())
                .anyMatch(ICSI::equalsIgnoreCase);
    }

    private static Optional<String> tag(HeaderValue value, String name) {
        return value.parameter("+" + name).or(() -> value.parameter(name));
    }

    private static String decoded(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException notEscaped) {
            return text;
        }
    }
}
