package org.callsign.itest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The command as an operator runs it. */
@Execution(ExecutionMode.CONCURRENT)
class CommandIT {
    private static final String SITE = TestHome.SERVER + TestHome.EXAMPLE;

    @Test
    void servesRefusesASecondProcessAndComesBackAfterAKill() throws Exception {
        TestHome home = TestHome.create(SITE);
        Path backup = home.path().resolve("backup");
        try (CallsignProcess first = CallsignProcess.serve(home)) {
            assertThat(CallsignProcess.run("start", home.path()).awaitExit(1).lines())
                    .containsExactly("callsign: " + home.path()
                            + " is already in use by another Callsign process; stop that one first");
            CallsignProcess.run("backup", home.path(), backup).awaitExit(0);
            assertThat(CallsignProcess.run("restore", home.path(), backup).awaitExit(1))
                    .contains("already in use");
            first.kill();
        }
        try (CallsignProcess second = CallsignProcess.serve(home)) {
            assertThat(second.stop()).endsWith("Callsign has stopped\n").doesNotContain("ERROR", "WARN", "Exception");
        }
    }

    @Test
    void secretsFromTheEnvironmentAreWrittenNowhere() throws Exception {
        String secret = "a-secret-from-the-environment";
        TestHome home = TestHome.create(SITE.replace("test-token-0123456789abcdef", "\"${env:SECRET}\"")
                + "store: {password: \"${env:SECRET}\"}\n");
        ProcessBuilder start = new ProcessBuilder(
                Distribution.ROOT.resolve("bin/callsign").toString(),
                "start",
                home.path().toString());
        start.environment().put("SECRET", secret);

        try (CallsignProcess server = new CallsignProcess(start).awaitReady();
                Stream<Path> files = Files.walk(home.path())) {
            assertThat(files.filter(Files::isRegularFile))
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(
                                    Files.readString(file, ISO_8859_1).contains(secret))
                            .as("%s has the secret", file)
                            .isFalse());
            assertThat(server.stop()).doesNotContain(secret);
        }
    }

    @Test
    void aBrokenSiteStopsTheStartAndFailsTheCheck() throws Exception {
        TestHome home = TestHome.create(SITE + "gruops: []\n");
        String errors = CallsignProcess.run("check", home.path()).awaitExit(1);
        assertThat(errors)
                .containsPattern("^site.yaml:\\d+: unknown key \"gruops\"")
                .hasLineCount(1);
        assertThat(CallsignProcess.run("start", home.path()).awaitExit(1))
                .isEqualTo("callsign: cannot start: " + errors);
    }

    @Test
    void aStoreThatIsRefusedStopsTheStart() throws Exception {
        TestHome home = TestHome.create(SITE);
        Path store = Files.createDirectory(home.path().resolve("data")).resolve("callsign.db");
        Files.writeString(store, "This file is some text, and it is not a database at all.");
        assertThat(CallsignProcess.run("start", home.path()).awaitExit(1))
                .containsOnlyOnce("callsign: cannot start: " + store)
                .doesNotContain("Exception", "ERROR");
    }

    @Test
    void aPortInUseStopsTheStart() throws Exception {
        TestHome home = TestHome.create(SITE);
        try (DatagramSocket taken = new DatagramSocket(new InetSocketAddress("127.0.0.1", home.port("sip")))) {
            assertThat(CallsignProcess.run("start", home.path()).awaitExit(1))
                    .containsPattern("callsign: cannot start: .*:" + taken.getLocalPort() + ".*in use")
                    .doesNotContain("Exception", "ERROR");
        }
    }

    @Test
    void initMakesASiteThatPassesTheCheckAndOverwritesNothing(@TempDir Path folder) throws Exception {
        Path home = folder.resolve("new home");
        CallsignProcess.run("init", home).awaitExit(0);
        String site = Files.readString(home.resolve("site.yaml"));
        assertThat(home.resolve("site.schema.json")).content().contains("\"users\"");
        assertThat(site).contains("password:").doesNotContain("ann-secret");
        assertThat(CallsignProcess.run("check", home).awaitExit(0)).contains("5 users");
        CallsignProcess.run("init", home).awaitExit(1);
        assertThat(home.resolve("site.yaml")).hasContent(site);
    }
}
