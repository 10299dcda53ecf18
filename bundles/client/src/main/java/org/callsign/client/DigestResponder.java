package org.callsign.client;

import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Credentials;

/** Answers digest challenges (RFC 3261 22.4, RFC 8760), and reuses the latest to save a round trip. */
final class DigestResponder {
    /** The strongest first. */
    private static final List<String> ALGORITHMS = List.of("SHA-256", "MD5");

    private final String username;
    private final String password;
    private final Supplier<String> tokens;
    private Map<String, String> challenge = Map.of();
    private int uses;

    DigestResponder(String username, String password, Supplier<String> tokens) {
        this.username = username;
        this.password = password;
        this.tokens = tokens;
    }

    /** Takes up the challenge in a response, and says whether there was one that can be answered. */
    boolean challengedBy(SipResponse response) {
        Optional<Map<String, String>> best = response.headers().lines("WWW-Authenticate").stream()
                .filter(line -> line.regionMatches(true, 0, "Digest ", 0, 7))
                .map(line -> HeaderValue.of(";" + String.join(";", HeaderValue.split(line.substring(7), ',')))
                        .parameters())
                .filter(offered -> offered.containsKey("nonce") && ALGORITHMS.contains(algorithm(offered)))
                .min(Comparator.comparing(offered -> ALGORITHMS.indexOf(algorithm(offered))));
        best.filter(offered -> !offered.equals(challenge)).ifPresent(offered -> {
            challenge = offered;
            uses = 0;
        });
        return best.isPresent();
    }

    SipRequest authorise(SipRequest request) {
        String nonce = challenge.get("nonce");
        if (nonce == null) {
            return request;
        }
        String algorithm = algorithm(challenge);
        String realm = challenge.getOrDefault("realm", "");
        String uri = HeaderValue.ascii(request.uri());
        String count = HexFormat.of().toHexDigits(++uses);
        String cnonce = tokens.get();
        boolean qop = challenge.containsKey("qop");
        String proof = Credentials.hash(
                algorithm,
                Credentials.hash(algorithm, username + ":" + realm + ":" + password) + ":" + nonce + ":"
                        + (qop ? count + ":" + cnonce + ":auth:" : "")
                        + Credentials.hash(algorithm, request.method() + ":" + uri));
        return request.with(
                "Authorization",
                "Digest username=%s, realm=%s, nonce=%s, uri=%s, algorithm=%s, response=\"%s\"%s"
                        .formatted(
                                HeaderValue.quoted(username),
                                HeaderValue.quoted(realm),
                                HeaderValue.quoted(nonce),
                                HeaderValue.quoted(uri),
                                algorithm,
                                proof,
                                qop ? ", qop=auth, nc=" + count + ", cnonce=\"" + cnonce + "\"" : ""));
    }

    private static String algorithm(Map<String, String> challenge) {
        return challenge.getOrDefault("algorithm", "MD5").toUpperCase(Locale.ROOT);
    }
}
