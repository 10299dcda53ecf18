package org.callsign.sip.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.sip.internal.Far.request;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.callsign.sip.net.Limits;
import org.callsign.site.Credentials;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DigestTest {
    private final Rig rig = new Rig(Limits.DEFAULT);

    @AfterEach
    void close() {
        rig.close();
    }

    /** Ann's answer, by MD5, for a REGISTER. */
    static String answer(String challenge, String password, int count) {
        String nonce = challenge.replaceFirst("(?s).*?nonce=\"([^\"]*)\".*", "$1");
        String proof = Credentials.hash(
                "MD5",
                Credentials.hash("MD5", "ann:a.org:" + password) + ":" + nonce + ":" + count + ":c:auth:"
                        + Credentials.hash("MD5", "REGISTER:sip:a.org"));
        return "Authorization: Digest username=\"ann\", realm=\"a.org\", uri=\"sip:a.org\", qop=auth, cnonce=\"c\", nc="
                + count + ", nonce=\"" + nonce + "\", response=\"" + proof + "\"";
    }

    private static String attempt(Far far, String password) throws IOException {
        return far.ask(request("REGISTER", answer(far.ask(request("REGISTER")), password, 1)))
                .substring(8, 11);
    }

    @Test
    void guessingIsSlowedButTheUserIsNotLockedOut() throws IOException {
        try (Far guesser = rig.udp("127.0.0.1");
                Far sameAddress = rig.udp("127.0.0.1");
                Far elsewhere = rig.udp("127.0.0.2")) {
            assertThat(attempt(sameAddress, "secret")).isEqualTo("200");
            for (int i = 0; i < 10; i++) {
                assertThat(attempt(guesser, "guess" + i)).isEqualTo("403");
            }

            assertThat(List.of(attempt(guesser, "guess"), attempt(guesser, "secret")))
                    .containsOnly("503");
            assertThat(List.of(attempt(sameAddress, "secret"), attempt(elsewhere, "secret")))
                    .containsOnly("200");
            rig.ahead = Duration.ofMinutes(1);
            assertThat(attempt(guesser, "secret")).isEqualTo("200");
        }
    }

    @Test
    void aNonceOfAnotherAddressTellsNothingOfThePassword() throws IOException {
        try (Far ann = rig.udp("127.0.0.1");
                Far other = rig.udp("127.0.0.2")) {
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
        try (Far ann = rig.udp("127.0.0.1")) {
            String credentials = answer(ann.ask(request("REGISTER")), "secret", 1);
            String register = request("REGISTER", credentials);
            String first = ann.ask(register);
            ann.ask(Far.inDialog(request("BYE")));

            assertThat(ann.ask(register)).isEqualTo(first).startsWith("SIP/2.0 200");
            assertThat(ann.ask(request("REGISTER", credentials))).startsWith("SIP/2.0 401");
        }
    }

    @Test
    void anAlgorithmThatTheSiteHasNotChosenIsNeitherOfferedNorTaken() throws IOException {
        rig.agent.modified(Rig.section("sha-256"));
        try (Far ann = rig.udp("127.0.0.1")) {
            assertThat(ann.ask(request("REGISTER")))
                    .contains("algorithm=SHA-256")
                    .doesNotContain("MD5");
            assertThat(attempt(ann, "secret")).isEqualTo("401");
        }
    }
}
