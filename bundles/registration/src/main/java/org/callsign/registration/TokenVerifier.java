package org.callsign.registration;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.nio.file.Path;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.registration.AccessTokens.Finding;
import org.callsign.registration.AccessTokens.Invalid;
import org.callsign.registration.AccessTokens.Unchecked;
import org.callsign.registration.AccessTokens.Valid;

/** Validates an access token (TS 33.180 B.2.2, RFC 7519 7.2). Used on one thread, which may block. */
final class TokenVerifier {
    private static final String SCOPE = "3gpp:mc:ptt_service";

    /** The most that TS 33.180 B.2.2.2 allows. */
    private static final Duration SKEW = Duration.ofSeconds(30);

    /** Public-key signatures only, so that a published key can never serve as a shared secret. */
    private static final Set<JWSAlgorithm> ALGORITHMS = Set.of(
            JWSAlgorithm.RS256,
            JWSAlgorithm.RS384,
            JWSAlgorithm.RS512,
            JWSAlgorithm.PS256,
            JWSAlgorithm.PS384,
            JWSAlgorithm.PS512,
            JWSAlgorithm.ES256,
            JWSAlgorithm.ES384,
            JWSAlgorithm.ES512);

    private final DefaultJWSVerifierFactory verifiers = new DefaultJWSVerifierFactory();
    private final JsonWebKeySet keys;
    private final String issuer;
    private final String audience;

    TokenVerifier(TokenSection section) {
        keys = JsonWebKeySet.at(section.jwks(), Path.of(section.home()));
        issuer = section.issuer();
        audience = section.audience();
    }

    /** Reads the keys, so that the operator learns of a fault before a client does. */
    void prepare() {
        keys.read();
    }

    Finding verify(String token, Instant now) {
        try {
            SignedJWT jwt = SignedJWT.parse(token.strip());
            if (!ALGORITHMS.contains(jwt.getHeader().getAlgorithm())) {
                return new Invalid("its algorithm is not accepted");
            }
            Optional<List<JWK>> candidates = keys.matching(jwt.getHeader(), now);
            if (candidates.isEmpty()) {
                return new Unchecked("the identity server's keys cannot be read");
            }
            return candidates.get().stream().anyMatch(key -> isSignedWith(jwt, key))
                    ? validateClaims(jwt.getJWTClaimsSet(), now)
                    : new Invalid("no key of the identity server has signed it");
        } catch (ParseException | RuntimeException e) {
            // The exception may quote the token, so it goes no further.
            return new Invalid("it is not a well-formed, signed JWT");
        }
    }

    private boolean isSignedWith(SignedJWT jwt, JWK key) {
        JWSHeader header = jwt.getHeader();
        try {
            return key instanceof AsymmetricJWK pair
                    && jwt.verify(verifiers.createJWSVerifier(header, pair.toPublicKey()));
        } catch (JOSEException unsuitable) {
            return false;
        }
    }

    private Finding validateClaims(JWTClaimsSet claims, Instant now) throws ParseException {
        Optional<Uri> user =
                Optional.ofNullable(claims.getStringClaim("mcptt_id")).flatMap(Uri::parse);
        Optional<Instant> expiry =
                Optional.ofNullable(claims.getExpirationTime()).map(Date::toInstant);
        Optional<Instant> start = Optional.ofNullable(claims.getNotBeforeTime()).map(Date::toInstant);
        // OpenID Connect providers name the client in azp, the authorised party.
        boolean namesClient = claims.getClaim("client_id") != null || claims.getClaim("azp") != null;
        if (user.isEmpty() || expiry.isEmpty() || !namesClient) {
            return new Invalid("it lacks mcptt_id, exp, or both client_id and azp");
        } else if (!now.isBefore(expiry.get().plus(SKEW))) {
            return new Invalid("it has expired");
        } else if (start.filter(now.plus(SKEW)::isBefore).isPresent()) {
            return new Invalid("it is not yet valid");
        } else if (!scopes(claims).contains(SCOPE)) {
            return new Invalid("its scope lacks " + SCOPE);
        } else if (!issuer.isEmpty() && !issuer.equals(claims.getIssuer())) {
            return new Invalid("its issuer is not " + issuer);
        } else if (!audience.isEmpty() && !claims.getAudience().contains(audience)) {
            return new Invalid("its audience lacks " + audience);
        }
        return new Valid(new UserId(user.get()));
    }

    /** One string of values or, from some issuers, an array. */
    private static List<?> scopes(JWTClaimsSet claims) {
        Object scope = claims.getClaim("scope");
        return scope instanceof List<?> values
                ? values
                : Arrays.asList(String.valueOf(scope).split(" +"));
    }
}
