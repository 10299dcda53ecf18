package org.callsign.sip.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.callsign.api.Uri;
import org.callsign.sip.Flow;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.site.Credentials;
import org.callsign.site.Site;
import org.callsign.site.User;

/**
 * SIP digest authentication (RFC 3261 22.4, RFC 8760). Any thread.
 *
 * <p>A nonce is signed and tied to the sender's address, so a challenge stores nothing. Only a correct answer is
 * remembered, until its nonce is stale, so that it cannot be played again.
 */
final class Digest {
    private static final Duration NONCE_LIFETIME = Duration.ofMinutes(5);

    private final InstantSource clock;
    private final Guesses guesses;
    private final SecretKeySpec key;
    private final AtomicLong serial = new AtomicLong();
    private final Map<String, Instant> used = new LinkedHashMap<>();

    private volatile List<String> algorithms = List.of();

    /** The outcome of {@link #verify}. */
    sealed interface Result {}

    record Proven(Uri identity) implements Result {}

    record Refused(Response response) implements Result {}

    Digest(InstantSource clock) {
        this.clock = clock;
        guesses = new Guesses(clock);
        byte[] secret = new byte[32];
        new SecureRandom().nextBytes(secret);
        key = new SecretKeySpec(secret, "HmacSHA256");
    }

    /** Many clients read only the first challenge. */
    void offer(List<String> names) {
        algorithms = names.stream()
                .map(name -> name.toUpperCase(Locale.ROOT))
                .distinct()
                .toList();
    }

    static boolean hasCredentials(Request request, Site site) {
        return credentials(request, site.domain()).isPresent();
    }

    /** Whether the sender has the password of the user with this public identity. */
    Result verify(Request request, Optional<Uri> identity, Flow flow, Site site) {
        Optional<Map<String, String>> found = credentials(request, site.domain());
        if (found.isEmpty() || identity.isEmpty()) {
            return challenge(flow, site, false);
        }
        Map<String, String> given = found.get();
        String nonce = given.getOrDefault("nonce", "");
        if (!algorithms.contains(algorithm(given))) {
            return challenge(flow, site, false);
        }
        // The nonce comes first. It proves the sender's address, without which a guess would cost nothing.
        if (!isCurrent(nonce, flow)) {
            return challenge(flow, site, true);
        }
        if (!guesses.mayTry(identity.get(), flow.remote())) {
            return new Refused(Response.unavailable("too many wrong passwords from this address")
                    .with("Retry-After", "60"));
        }
        if (site.userWithIdentity(identity.get())
                .filter(user -> isCorrect(request, given, user, site.domain()))
                .isEmpty()) {
            guesses.wrong(identity.get(), flow.remote());
            return new Refused(Response.refusal(403, "the user name or password is wrong"));
        }
        if (!isFirstUse(nonce + ":" + (given.containsKey("qop") ? given.getOrDefault("nc", "") : ""))) {
            return challenge(flow, site, true);
        }
        guesses.right(identity.get(), flow.remote());
        return new Proven(identity.get());
    }

    private static String algorithm(Map<String, String> given) {
        return given.getOrDefault("algorithm", "MD5").toUpperCase(Locale.ROOT);
    }

    private static Optional<Map<String, String>> credentials(Request request, String realm) {
        return request.headers().only("Authorization", "Proxy-Authorization").fields().stream()
                .map(Headers.Field::value)
                .filter(line -> line.regionMatches(true, 0, "Digest ", 0, 7))
                .map(line -> HeaderValue.of(";" + String.join(";", HeaderValue.split(line.substring(7), ',')))
                        .parameters())
                // An IMS client's first REGISTER has the header with an empty response (TS 24.229 5.1.1.2).
                .filter(given -> realm.equalsIgnoreCase(given.get("realm"))
                        && !given.getOrDefault("response", "").isEmpty())
                .findFirst();
    }

    /** The digest covers the {@code uri} parameter, which need not be the Request-URI: real clients differ. */
    private static boolean isCorrect(Request request, Map<String, String> given, User user, String realm) {
        String algorithm = algorithm(given);
        Optional<String> ha1 = user.credentials().ha1(algorithm, given.getOrDefault("username", ""), realm);
        if (ha1.isEmpty()) {
            return false;
        }
        String ha2 = hash(algorithm, request.method() + ":" + given.getOrDefault("uri", ""));
        String quality = given.containsKey("qop")
                ? given.get("nc") + ":" + given.get("cnonce") + ":" + given.get("qop") + ":"
                : "";
        String expected = hash(algorithm, ha1.get() + ":" + given.get("nonce") + ":" + quality + ha2);
        return isEqual(expected, given.getOrDefault("response", "").toLowerCase(Locale.ROOT));
    }

    private Refused challenge(Flow flow, Site site, boolean stale) {
        String stamp = clock.instant().getEpochSecond() + "." + serial.incrementAndGet();
        String nonce = stamp + "." + signature(stamp, flow);
        Headers challenges = Headers.NONE;
        for (String algorithm : algorithms) {
            challenges = challenges.plus(
                    "WWW-Authenticate",
                    "Digest realm=" + HeaderValue.quoted(site.domain()) + ", nonce=\"" + nonce + "\", algorithm="
                            + algorithm + ", qop=\"auth\"" + (stale ? ", stale=true" : ""));
        }
        return new Refused(Response.of(401).plus(challenges));
    }

    private boolean isCurrent(String nonce, Flow flow) {
        int last = nonce.lastIndexOf('.');
        if (last < 0 || !isEqual(signature(nonce.substring(0, last), flow), nonce.substring(last + 1))) {
            return false;
        }
        Instant issued = Instant.ofEpochSecond(Long.parseLong(nonce.substring(0, nonce.indexOf('.'))));
        return clock.instant().isBefore(issued.plus(NONCE_LIFETIME));
    }

    private synchronized boolean isFirstUse(String use) {
        Instant now = clock.instant();
        Iterator<Instant> oldest = used.values().iterator();
        while (oldest.hasNext() && oldest.next().isBefore(now)) {
            oldest.remove();
        }
        return used.putIfAbsent(use, now.plus(NONCE_LIFETIME)) == null;
    }

    private String signature(String stamp, Flow flow) {
        try {
            Mac mac = Mac.getInstance(key.getAlgorithm());
            mac.init(key);
            return HexFormat.of()
                    .formatHex(mac.doFinal((stamp + "@" + flow.remote().host()).getBytes(UTF_8)), 0, 16);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String hash(String algorithm, String text) {
        return Credentials.hash(algorithm, text);
    }

    private static boolean isEqual(String expected, String given) {
        return MessageDigest.isEqual(expected.getBytes(UTF_8), given.getBytes(UTF_8));
    }
}
