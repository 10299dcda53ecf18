package org.callsign.scenarios.registration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.callsign.scenarios.registration.IdentityServer.EC;
import static org.callsign.scenarios.registration.IdentityServer.RSA;
import static org.callsign.scenarios.registration.IdentityServer.sign;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.OctetSequenceKey;
import com.nimbusds.jwt.PlainJWT;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.callsign.scenarios.LoggedErrors;
import org.junit.jupiter.api.Test;

/** TS 33.180 annex B: which access tokens count, and under which keys. */
class TokenValidationTest extends TokenScenario {
    private String outcome(String token) {
        return publish(radio, token).outcome();
    }

    private Map<String, String> badTokens() throws Exception {
        JWK unknownKey = IdentityServer.ecKey("ec");
        JWK secret = new OctetSequenceKey.Builder(RSA.toRSAKey().toPublicKey().getEncoded()).build();
        String[] valid = idms.token(ANN).split("\\.", -1);
        Map<String, String> tokens = new LinkedHashMap<>();
        tokens.put("alg none", new PlainJWT(idms.claims(ANN).build()).serialize());
        tokens.put(
                "HMAC with the public key",
                sign(new JWSHeader.Builder(JWSAlgorithm.HS256).keyID("rsa"), idms.claims(ANN), secret));
        tokens.put("wrong key", sign(idms.claims(ANN), unknownKey));
        tokens.put(
                "its own key",
                sign(
                        new JWSHeader.Builder(JWSAlgorithm.ES256).jwk(unknownKey.toPublicJWK()),
                        idms.claims(ANN),
                        unknownKey));
        tokens.put(
                "changed claims",
                valid[0] + "." + valid[1] + "." + idms.token(BEN).split("\\.", -1)[2]);
        tokens.put("no signature", valid[0] + "." + valid[1] + ".");
        tokens.put("wrong scope", sign(idms.claims(ANN).claim("scope", "openid 3gpp:mc:video_service"), RSA));
        tokens.put("scope as a substring", sign(idms.claims(ANN).claim("scope", "3gpp:mc:ptt_service_x"), RSA));
        tokens.put("expired", sign(idms.claims(ANN).claim("exp", idms.secondsFromNow(-31)), RSA));
        tokens.put("not yet valid", sign(idms.claims(ANN).claim("nbf", idms.secondsFromNow(60)), RSA));
        for (String claim : List.of("mcptt_id", "exp", "scope", "client_id")) {
            tokens.put("no " + claim, sign(idms.claims(ANN).subject(ANN).claim(claim, null), RSA));
        }
        tokens.put("a number as its user", sign(idms.claims(ANN).claim("mcptt_id", 7), RSA));
        tokens.put("unknown user", idms.token("sip:eve@a.org"));
        tokens.put("disabled user", idms.token("sip:off@a.org"));
        tokens.put("a peer's user", idms.token("sip:far@b.org"));
        tokens.put("no JWT", "open-sesame");
        return tokens;
    }

    @Test
    void aBadTokenGets101AndBindsNothing() throws Exception {
        badTokens().forEach((what, token) -> assertThat(outcome(token)).as(what).isEqualTo("403/101"));

        assertThat(s.a.disk.tables()).isEmpty();
        assertThat(outcome(idms.token(ANN))).isEqualTo("200");
    }

    @Test
    void acceptsEachFormOfAGoodToken() {
        assertThat(List.of(
                        sign(idms.claims(ANN), EC),
                        sign(idms.claims(ANN).claim("client_id", null).claim("azp", "patrol"), RSA),
                        sign(new JWSHeader.Builder(JWSAlgorithm.PS256), idms.claims(ANN), RSA),
                        sign(idms.claims(ANN).claim("scope", List.of("openid", "3gpp:mc:ptt_service")), RSA),
                        sign(idms.claims(ANN).claim("exp", idms.secondsFromNow(-25)), RSA),
                        sign(idms.claims(ANN).issuer("anyone").audience("anything"), RSA)))
                .allSatisfy(token -> assertThat(outcome(token)).isEqualTo("200"));
    }

    @Test
    void theSiteMayDemandAnIssuerAndAnAudience() {
        restartWith(Map.of("issuer", "idms", "audience", "callsign"));

        assertThat(outcome(sign(idms.claims(ANN).audience("callsign"), RSA))).isEqualTo("403/101");
        assertThat(outcome(sign(idms.claims(ANN).issuer("other").audience("callsign"), RSA)))
                .isEqualTo("403/101");
        assertThat(outcome(sign(idms.claims(ANN).issuer("idms").audience("gms"), RSA)))
                .isEqualTo("403/101");
        assertThat(outcome(sign(idms.claims(ANN).issuer("idms").audience(List.of("gms", "callsign")), RSA)))
                .isEqualTo("200");
    }

    @Test
    void anIssuerWithoutKeysIsRefusedAtStart() {
        s.a.tokens = Map.of("issuer", "idms");

        assertThatThrownBy(s.a::restart).hasMessageStartingWith("tokens.jwks is missing");
    }

    @Test
    void followsTheKeysAsTheyRotateAndKeepsTheLastGoodSet() {
        JWK next = IdentityServer.ecKey("next");
        String token = sign(idms.claims(ANN), next);
        assertThat(outcome(token)).isEqualTo("403/101");

        idms.publish(next);
        assertThat(outcome(token)).isEqualTo("200");
        assertThat(outcome(idms.token(ANN))).isEqualTo("403/101");

        idms.write("{\"keys\": [");
        assertThat(outcome(token)).isEqualTo("200");
    }

    @Test
    void withoutAnyKeysTheClientIsToldToTryAgain() throws IOException {
        Files.delete(idms.keyFile());
        s.a.restart();
        assertThat(outcome(idms.token(ANN))).isEqualTo("503");

        idms.publish(RSA);
        assertThat(outcome(idms.token(ANN))).isEqualTo("200");
    }

    @Test
    void theLogNamesTheCauseButHoldsNoPartOfAnyToken() throws Exception {
        List<String> tokens = new ArrayList<>(badTokens().values());
        tokens.add(idms.token(ANN));

        String log = LoggedErrors.logOf(() -> tokens.forEach(this::outcome));

        assertThat(log).contains("it has expired", "its scope lacks", ANN + " is logged on");
        assertThat(tokens.stream().flatMap(token -> Stream.of(token.split("\\."))))
                .allSatisfy(part -> assertThat(log + s.a.disk.tables()).doesNotContain(part));
    }
}
