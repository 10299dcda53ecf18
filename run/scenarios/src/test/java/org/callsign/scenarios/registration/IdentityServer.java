package org.callsign.scenarios.registration;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.crypto.factories.DefaultJWSSignerFactory;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.JWKGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.callsign.scenarios.Simulation;

/** Issues access tokens, and publishes its keys in a file. */
record IdentityServer(Simulation world, Path keyFile) {
    static final JWK RSA = generate(new RSAKeyGenerator(2048).keyID("rsa"));
    static final JWK EC = ecKey("ec");

    static JWK ecKey(String id) {
        return generate(new ECKeyGenerator(Curve.P_256).keyID(id));
    }

    private static JWK generate(JWKGenerator<?> generator) {
        try {
            return generator.generate();
        } catch (JOSEException e) {
            throw new AssertionError(e);
        }
    }

    void publish(JWK... keys) {
        write(new JWKSet(List.of(keys)).toString());
    }

    void write(String text) {
        try {
            Files.writeString(keyFile, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The least that a valid token has. */
    JWTClaimsSet.Builder claims(String user) {
        return new JWTClaimsSet.Builder()
                .claim("mcptt_id", user)
                .claim("exp", secondsFromNow(600))
                .claim("scope", "openid 3gpp:mc:ptt_service")
                .claim("client_id", "patrol");
    }

    long secondsFromNow(int seconds) {
        return world.now().getEpochSecond() + seconds;
    }

    String token(String user) {
        return sign(claims(user), RSA);
    }

    static String sign(JWTClaimsSet.Builder claims, JWK key) {
        JWSAlgorithm algorithm = key instanceof RSAKey ? JWSAlgorithm.RS256 : JWSAlgorithm.ES256;
        return sign(new JWSHeader.Builder(algorithm).keyID(key.getKeyID()), claims, key);
    }

    static String sign(JWSHeader.Builder header, JWTClaimsSet.Builder claims, JWK key) {
        try {
            SignedJWT jwt = new SignedJWT(header.build(), claims.build());
            JWSSigner signer = new DefaultJWSSignerFactory().createJWSSigner(key);
            jwt.sign(signer);
            return jwt.serialize();
        } catch (JOSEException e) {
            throw new AssertionError(e);
        }
    }
}
