package org.callsign.registration;

import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKMatcher;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The identity server's keys (RFC 7517), followed as they rotate. While they cannot be read, the last good set serves.
 * Used on one thread, which may block.
 */
final class JsonWebKeySet {
    private static final Logger LOG = LoggerFactory.getLogger(JsonWebKeySet.class);
    private static final int TIMEOUT_MILLIS = 5_000;
    private static final int MAX_BYTES = 1 << 20;

    private final String location;
    private final Source source;
    private final Duration lifetime;
    private final Duration pause;
    private Optional<JWKSet> keys = Optional.empty();
    private String text = "";
    private Instant lastRead = Instant.MIN;
    private boolean failing;

    private interface Source {
        String text() throws IOException;
    }

    /**
     * @param lifetime how long a key that has been withdrawn may still be honoured
     * @param pause the least time between two readings, whatever keys the tokens name
     */
    private JsonWebKeySet(String location, Source source, Duration lifetime, Duration pause) {
        this.location = location;
        this.source = source;
        this.lifetime = lifetime;
        this.pause = pause;
    }

    /** The set at an https URL or in a file, which is cheap enough to read for each token. */
    static JsonWebKeySet at(String location, Path home) {
        if (!location.toLowerCase(Locale.ROOT).startsWith("https://")) {
            Source file = () -> Files.readString(home.resolve(location)).replace("\uFEFF", "");
            return new JsonWebKeySet(location, file, Duration.ZERO, Duration.ZERO);
        }
        DefaultResourceRetriever retriever = new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, MAX_BYTES);
        Source server =
                () -> retriever.retrieveResource(URI.create(location).toURL()).getContent();
        return new JsonWebKeySet(location, server, Duration.ofMinutes(5), Duration.ofSeconds(10));
    }

    /** The keys that may have made a signature, never one from the token itself; nothing if no set was ever read. */
    Optional<List<JWK>> matching(JWSHeader header, Instant now) {
        JWKSelector selector = new JWKSelector(JWKMatcher.forJWSHeader(header));
        boolean known = !keys.map(selector::select).orElse(List.of()).isEmpty();
        if (Duration.between(lastRead, now).abs().compareTo(known ? lifetime : pause) >= 0) {
            lastRead = now;
            read();
        }
        return keys.map(selector::select);
    }

    void read() {
        try {
            String latest = source.text();
            if (keys.isEmpty() || !latest.equals(text)) {
                keys = Optional.of(JWKSet.parse(latest).toPublicJWKSet());
                text = latest;
                LOG.info(
                        "Access tokens are checked against the {} public keys of {}",
                        keys.get().size(),
                        location);
            }
            failing = false;
        } catch (IOException | ParseException | RuntimeException e) {
            if (!failing) {
                LOG.warn("tokens.jwks: {} cannot be read as a JSON Web Key Set: {}", location, e.toString());
            }
            failing = true;
        }
    }
}
