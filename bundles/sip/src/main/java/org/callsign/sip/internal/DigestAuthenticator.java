package org.callsign.sip.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.callsign.api.Uri;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Faults;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Compatibility;
import org.callsign.site.Credentials;
import org.callsign.site.Site;
import org.callsign.site.User;

/**
 * SIP digest authentication (RFC 3261 22.4, RFC 8760). Any thread.
 *
 * <p>A nonce is signed and tied to the sender's address, so a challenge stores nothing. Only a correct response is
 * remembered, until its nonce is stale, so that it cannot be replayed.
 */
final class DigestAuthenticator {
    private static final Duration NONCE_LIFETIME = Duration.ofMinutes(5);
    private static final int MAX_NONCES = 100_000;
    private static final String MD5 = "MD5";
    private static final String SHA_256 = "SHA-256";

    /** RFC 7616 3.4 wants all eight digits, but some clients leave out the zeros. */
    private static final Pattern NONCE_COUNT = Pattern.compile("[0-9a-fA-F]{1,8}");

    private static final Fault LOCKED_OUT = new Fault(
            "sip", "wrong_passwords", "An address is refused, because it has given too many wrong passwords.");

    private final InstantSource clock;
    private final LoginThrottle loginThrottle;
    private final SecretKeySpec key;
    private final AtomicLong serial = new AtomicLong();
    private final NonceCounts counts = new NonceCounts(MAX_NONCES);
    private final Faults faults;

    private volatile List<String> algorithms = List.of();

    /** The outcome of {@link #verify}. */
    sealed interface Result {}

    record Authenticated(Uri identity) implements Result {}

    record Refused(SipResponse response) implements Result {}

    private record Nonce(long serial, Instant expires) {}

    /** @param clock monotonic */
    DigestAuthenticator(InstantSource clock, Faults faults) {
        this.faults = faults;
        this.clock = clock;
        loginThrottle = new LoginThrottle(clock);
        byte[] secret = new byte[32];
        new SecureRandom().nextBytes(secret);
        key = new SecretKeySpec(secret, "HmacSHA256");
    }

    /** @param names none for the default, which {@link #offeredTo} describes */
    void offer(List<String> names) {
        algorithms = names.stream()
                .map(name -> name.toUpperCase(Locale.ROOT))
                .distinct()
                .toList();
    }

    static boolean hasCredentials(SipRequest request, Site site) {
        return credentials(request, site.domain()).isPresent();
    }

    /** Whether the sender has the password of the user with this public identity. */
    Result verify(SipRequest request, Optional<Uri> identity, SipFlow flow, Site site) {
        Optional<Map<String, String>> found = credentials(request, site.domain());
        Optional<User> user = identity.flatMap(site::userWithIdentity);
        if (found.isEmpty() || identity.isEmpty() || !accepted().contains(algorithm(found.get()))) {
            return challenge(user, flow, site, false);
        }
        Map<String, String> given = found.get();
        String count = given.containsKey("qop") ? given.getOrDefault("nc", "") : "0";
        if (!NONCE_COUNT.matcher(count).matches()) {
            return new Refused(SipResponse.refusal(400, "nc must be up to eight hexadecimal digits"));
        }
        // The nonce is checked first. It proves the sender's address; without that, a guesser could forge addresses to
        // avoid the throttle.
        Optional<Nonce> nonce = current(given.getOrDefault("nonce", ""), flow);
        if (nonce.isEmpty()) {
            return challenge(user, flow, site, true);
        }
        if (!loginThrottle.mayTry(identity.get(), flow.remote())) {
            faults.refused(LOCKED_OUT);
            return new Refused(SipResponse.unavailable("too many wrong passwords from this address")
                    .with("Retry-After", "60"));
        }
        if (user.filter(known -> isCorrect(request, given, known, site.domain()))
                .isEmpty()) {
            loginThrottle.recordFailure(identity.get(), flow.remote());
            return new Refused(SipResponse.refusal(403, "the user name or password is wrong"));
        }
        if (!counts.isFirstUse(
                nonce.get().serial(), Long.parseLong(count, 16), nonce.get().expires(), clock.instant())) {
            return challenge(user, flow, site, true);
        }
        loginThrottle.recordSuccess(identity.get(), flow.remote());
        return new Authenticated(identity.get());
    }

    private List<String> accepted() {
        List<String> chosen = algorithms;
        return chosen.isEmpty() ? List.of(MD5, SHA_256) : chosen;
    }

    /**
     * Some clients that know only MD5 fail on a second challenge. So unless the site chooses, there is one: MD5, or
     * SHA-256 for a user who has only that hash. The MCOP SDK gets MD5 alone wherever the site allows MD5.
     */
    private List<String> offeredTo(Optional<User> user) {
        List<String> chosen = algorithms;
        if (chosen.isEmpty()) {
            boolean onlySha = user.map(User::credentials)
                    .filter(Credentials::hasOnlySha256)
                    .isPresent();
            return List.of(onlySha ? SHA_256 : MD5);
        }
        boolean mcop = user.filter(known -> known.compatibility() == Compatibility.MCOP)
                .isPresent();
        return mcop && chosen.contains(MD5) ? List.of(MD5) : chosen;
    }

    private static String algorithm(Map<String, String> given) {
        return given.getOrDefault("algorithm", MD5).toUpperCase(Locale.ROOT);
    }

    private static Optional<Map<String, String>> credentials(SipRequest request, String realm) {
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
    private static boolean isCorrect(SipRequest request, Map<String, String> given, User user, String realm) {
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

    private Refused challenge(Optional<User> user, SipFlow flow, Site site, boolean stale) {
        String stamp = clock.instant().getEpochSecond() + "." + serial.incrementAndGet();
        String nonce = stamp + "." + signature(stamp, flow);
        Headers challenges = Headers.NONE;
        for (String algorithm : offeredTo(user)) {
            challenges = challenges.plus(
                    "WWW-Authenticate",
                    "Digest realm=" + HeaderValue.quoted(site.domain()) + ", nonce=\"" + nonce + "\", algorithm="
                            + algorithm + ", qop=\"auth\"" + (stale ? ", stale=true" : ""));
        }
        return new Refused(SipResponse.of(401).plus(challenges));
    }

    /** The nonce in this text, if it was given to this address and is not stale. */
    private Optional<Nonce> current(String text, SipFlow flow) {
        int last = text.lastIndexOf('.');
        if (last < 0 || !isEqual(signature(text.substring(0, last), flow), text.substring(last + 1))) {
            return Optional.empty();
        }
        int first = text.indexOf('.');
        Instant issued = Instant.ofEpochSecond(Long.parseLong(text.substring(0, first)));
        return Optional.of(new Nonce(Long.parseLong(text.substring(first + 1, last)), issued.plus(NONCE_LIFETIME)))
                .filter(nonce -> clock.instant().isBefore(nonce.expires()));
    }

    private String signature(String stamp, SipFlow flow) {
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
