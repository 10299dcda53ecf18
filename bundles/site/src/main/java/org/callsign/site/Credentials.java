package org.callsign.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;

/** A user's credentials for SIP digest: a password, or H(A1) for each algorithm in lower-case hexadecimal. */
public record Credentials(Optional<String> password, Optional<String> ha1Md5, Optional<String> ha1Sha256) {
    public static final Credentials NONE = new Credentials(Optional.empty(), Optional.empty(), Optional.empty());

    /** H(A1) of RFC 7616 3.4.2, if it can be had for this algorithm: {@code MD5} or {@code SHA-256}. */
    public Optional<String> ha1(String algorithm, String username, String realm) {
        Optional<String> computed = password.map(secret -> username + ":" + realm + ":" + secret);
        return switch (algorithm.toUpperCase(Locale.ROOT)) {
            case "MD5" -> ha1Md5.or(() -> computed.map(a1 -> hash("MD5", a1)));
            case "SHA-256" -> ha1Sha256.or(() -> computed.map(a1 -> hash("SHA-256", a1)));
            default -> Optional.empty();
        };
    }

    public boolean hasOnlySha256() {
        return ha1Sha256.isPresent() && password.isEmpty() && ha1Md5.isEmpty();
    }

    /** The function H of RFC 7616, in lower-case hexadecimal. */
    public static String hash(String algorithm, String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance(algorithm).digest(text.getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java runtime lacks " + algorithm, e);
        }
    }

    /** Reveals nothing, so that a user can be logged. */
    @Override
    public String toString() {
        return equals(NONE) ? "none" : "hidden";
    }
}
