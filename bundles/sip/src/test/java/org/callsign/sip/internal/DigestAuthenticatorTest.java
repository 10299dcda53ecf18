package org.callsign.sip.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.sip.internal.ScriptedFarEnd.request;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.callsign.sip.net.TransportLimits;
import org.callsign.site.Credentials;
import org.callsign.site.SiteReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DigestAuthenticatorTest {
    private final UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);

    @AfterEach
    void close() {
        fixture.close();
    }

    /** Ann's answer, by MD5, for a REGISTER. */
    static String answer(String challenge, String password, int count) {
        return answer(challenge, "REGISTER", password, Integer.toString(count));
    }

    static String answer(String challenge, String method, String password, String count) {
        String nonce = challenge.replaceFirst("(?s).*?nonce=\"([^\"]*)\".*", "$1");
        String proof = Credentials.hash(
                "MD5",
                Credentials.hash("MD5", "ann:a.org:" + password) + ":" + nonce + ":" + count + ":c:auth:"
                        + Credentials.hash("MD5", method + ":sip:a.org"));
        return "Authorization: Digest username=\"ann\", realm=\"a.org\", uri=\"sip:a.org\", qop=auth, cnonce=\"c\", nc="
                + count + ", nonce=\"" + nonce + "\", response=\"" + proof + "\"";
    }

    private static String attempt(ScriptedFarEnd far, String password) throws IOException {
        return far.ask(request("REGISTER", answer(far.ask(request("REGISTER")), password, 1)))
                .substring(8, 11);
    }

    @Test
    void guessingIsSlowedButTheUserIsNotLockedOut() throws IOException {
        try (ScriptedFarEnd guesser = fixture.udp("127.0.0.1");
                ScriptedFarEnd sameAddress = fixture.udp("127.0.0.1");
                ScriptedFarEnd elsewhere = fixture.udp("127.0.0.2")) {
            assertThat(attempt(sameAddress, "secret")).isEqualTo("200");
            for (int i = 0; i < 10; i++) {
                assertThat(attempt(guesser, "guess" + i)).isEqualTo("403");
            }

            assertThat(List.of(attempt(guesser, "guess"), attempt(guesser, "secret")))
                    .containsOnly("503");
            assertThat(fixture.faults()).contains("wrong_passwords");
            assertThat(List.of(attempt(sameAddress, "secret"), attempt(elsewhere, "secret")))
                    .containsOnly("200");
            fixture.ahead = Duration.ofMinutes(1);
            assertThat(attempt(guesser, "secret")).isEqualTo("200");
        }
    }

    @Test
    void settingTheDateLocksNobodyOutAndSpoilsNoNonce() throws IOException {
        try (ScriptedFarEnd ann = fixture.udp("127.0.0.1")) {
            assertThat(attempt(ann, "guess")).isEqualTo("403");
            fixture.dateSet = Duration.ofHours(-1);
            assertThat(attempt(ann, "secret")).isEqualTo("200");

            String challenge = ann.ask(request("REGISTER"));
            fixture.dateSet = Duration.ofHours(1);
            assertThat(ann.ask(request("REGISTER", answer(challenge, "secret", 1))))
                    .startsWith("SIP/2.0 200");
        }
    }

    @Test
    void aNonceCountMustBeAShortHexadecimalNumber() throws IOException {
        try (ScriptedFarEnd ann = fixture.udp("127.0.0.1")) {
            String challenge = ann.ask(request("REGISTER"));
            for (String count : List.of("1".repeat(30_000), "000000001", "-1", "one")) {
                assertThat(ann.ask(request("REGISTER", answer(challenge, "REGISTER", "secret", count))))
                        .startsWith("SIP/2.0 400")
                        .contains("nc must be");
            }
            assertThat(ann.ask(request("REGISTER", answer(challenge, "REGISTER", "secret", "0000000A"))))
                    .startsWith("SIP/2.0 200");
            assertThat(ann.ask(request("REGISTER", answer(challenge, "REGISTER", "secret", "a"))))
                    .as("the same count in another spelling")
                    .startsWith("SIP/2.0 401");
        }
    }

    @ParameterizedTest(name = "[{0}] {1}: {2}")
    @CsvSource(
            delimiter = '|',
            value = {
                "''          | password: x                      | MD5",
                "''          | ha1-sha-256: HASH                | SHA-256",
                "sha-256 md5 | password: x                      | SHA-256 MD5",
                "sha-256 md5 | password: x, compatibility: mcop | MD5"
            })
    void aClientGetsASecondChallengeOnlyIfTheSiteAsks(String digest, String user, String offered) throws IOException {
        fixture.agent.modified(
                digest.isEmpty() ? UserAgentFixture.section() : UserAgentFixture.section(digest.split(" ")));
        fixture.site = SiteReader.parse(
                "{domain: a.org, users: [{id: \"sip:ann@a.org\", " + user.replace("HASH", "a".repeat(64)) + "}]}");
        try (ScriptedFarEnd ann = fixture.udp("127.0.0.1")) {
            assertThat(ann.ask(request("REGISTER"))
                            .lines()
                            .filter(line -> line.startsWith("WWW-Authenticate"))
                            .map(line -> line.replaceFirst(".*algorithm=([\\w-]+).*", "$1")))
                    .containsExactly(offered.split(" "));
        }
    }

    @Test
    void aNonceOfAnotherAddressTellsNothingOfThePassword() throws IOException {
        try (ScriptedFarEnd ann = fixture.udp("127.0.0.1");
                ScriptedFarEnd other = fixture.udp("127.0.0.2")) {
            String challenge = ann.ask(request("REGISTER"));
            for (String password : List.of("secret", "wrong")) {
                assertThat(other.ask(request("REGISTER", answer(challenge, password, 1))))
                        .startsWith("SIP/2.0 401")
                        .contains("stale=true");
            }
        }
    }

    @Test
    void aRetransmissionIsNoReplayButAnotherRequestIs() throws IOException {
        try (ScriptedFarEnd ann = fixture.udp("127.0.0.1")) {
            String credentials = answer(ann.ask(request("REGISTER")), "secret", 1);
            String register = request("REGISTER", credentials);
            String first = ann.ask(register);
            ann.ask(ScriptedFarEnd.inDialog(request("BYE")));

            assertThat(ann.ask(register)).isEqualTo(first).startsWith("SIP/2.0 200");
            assertThat(ann.ask(request("REGISTER", credentials))).startsWith("SIP/2.0 401");
        }
    }

    @Test
    void anAlgorithmThatTheSiteHasNotChosenIsNeitherOfferedNorTaken() throws IOException {
        fixture.agent.modified(UserAgentFixture.section("sha-256"));
        try (ScriptedFarEnd ann = fixture.udp("127.0.0.1")) {
            assertThat(ann.ask(request("REGISTER")))
                    .contains("algorithm=SHA-256")
                    .doesNotContain("MD5");
            assertThat(attempt(ann, "secret")).isEqualTo("401");
        }
    }
}
