package org.callsign.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The bearer token (RFC 6750). */
public final class BearerToken {
    private static final String SCHEME = "Bearer ";

    private final byte[] expected;

    public BearerToken(String text) {
        expected = text.getBytes(UTF_8);
    }

    /** The token in this file, which is made if it is missing or empty. */
    public static BearerToken keptIn(Path file) throws IOException {
        String text = Files.exists(file) ? Files.readString(file).strip() : "";
        if (text.isEmpty()) {
            byte[] bits = new byte[24];
            new SecureRandom().nextBytes(bits);
            text = HexFormat.of().formatHex(bits);
            Files.deleteIfExists(file);
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            Files.writeString(file, text + "\n");
        }
        return new BearerToken(text);
    }

    /** The time this takes depends only on the length of what was sent. */
    boolean isIn(@Nullable String authorization) {
        return authorization != null
                && authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
                && MessageDigest.isEqual(
                        authorization.substring(SCHEME.length()).strip().getBytes(UTF_8), expected);
    }
}
