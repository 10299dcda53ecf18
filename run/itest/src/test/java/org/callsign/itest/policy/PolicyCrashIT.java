package org.callsign.itest.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.TestHome;
import org.junit.jupiter.api.Test;

class PolicyCrashIT {
    @Test
    void theLastGoodPolicyIsInForceBeforeAKilledServerIsReadyAgain() throws Exception {
        TestHome home = TestHome.create(PolicyTestBase.site("30s"));
        RuleJar.compile(home);
        Path jar = Files.write(
                home.deploy().resolve("rule.jar"),
                new RuleJar(home, "old").header("Bundle-Version", "1.2.3").bytes());
        try (CallsignProcess server = CallsignProcess.serve(home)) {
            Files.write(
                    jar, new RuleJar(home, "fail").header("Bundle-Version", "2").bytes());
            server.awaitOutput("deploy/rule.jar is refused", 1).kill();
        }

        try (CallsignProcess server = CallsignProcess.serve(home)) {
            assertThat(server.stop())
                    .containsSubsequence(
                            "deploy/rule.jar is in force: example.rule 1.2.3",
                            "deploy/rule.jar is refused",
                            "Callsign is ready");
        }
    }

    @Test
    void aPolicyThatEndsTheJvmIsNamedAndTheStatusIsAFailure() throws Exception {
        TestHome home = TestHome.create(PolicyTestBase.site("30s"));
        RuleJar.compile(home);
        Files.write(home.deploy().resolve("rule.jar"), new RuleJar(home, "exit").bytes());

        try (CallsignProcess server = CallsignProcess.serve(home);
                CallsignProcess asker =
                        CallsignProcess.run("policy", "explain", home.path(), "alias-resolution", "alias=sip:a@x")) {
            assertThat(server.awaitExit(1))
                    .containsPattern("Callsign is stopping, because .*example.rule.Rule.decide.* called System.exit");
        }
    }
}
