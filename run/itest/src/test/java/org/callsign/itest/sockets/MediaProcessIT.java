package org.callsign.itest.sockets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.List;
import org.callsign.api.GroupId;
import org.callsign.client.Call;
import org.callsign.client.CallRequest;
import org.callsign.client.Client;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.TestHome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A real server's media process, beneath a group call. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MediaProcessIT {
    private static final GroupId FIRE = GroupId.of("sip:fire@example.org");
    private static final String SITE = TestHome.SERVER + """
            users:
              - {id: "sip:ann@example.org", password: ann-secret}
              - {id: "sip:ben@example.org", password: ben-secret}
            groups:
              - {id: "sip:fire@example.org", hang-timer: 10m, members: ["sip:ann@example.org", "sip:ben@example.org"]}
            """;

    private Call caller;
    private Call callee;

    private void call(TestClients clients, TestHome home) throws IOException {
        Client ann = clients.logOn(TestClients.address("udp", home), "sip:ann@example.org", FIRE);
        Client ben = clients.logOn(TestClients.address("udp", home), "sip:ben@example.org", FIRE);
        caller = ann.call(CallRequest.prearranged(FIRE));
        callee = TestClients.answered(ben);
        caller.connected().join();
        eachHearsTheOther();
    }

    private void eachHearsTheOther() {
        TestClients.talk(caller, callee);
        TestClients.talk(callee, caller);
    }

    private void theCallGoesOn() {
        await().atMost(Duration.ofMinutes(1)).ignoreExceptions().untilAsserted(() -> {
            caller.refresh().join();
            callee.refresh().join();
        });
        eachHearsTheOther();
    }

    private static String health(TestHome home) throws IOException, InterruptedException {
        URI ready = URI.create("http://127.0.0.1:" + home.port("admin") + "/health/ready");
        return HttpClient.newHttpClient()
                .send(HttpRequest.newBuilder(ready).build(), BodyHandlers.ofString())
                .body();
    }

    private static ProcessHandle media(CallsignProcess server) {
        List<ProcessHandle> children = server.children();
        assertThat(children)
                .as("the server's children, after:%n%s", server.output())
                .hasSize(1);
        return children.get(0);
    }

    @Test
    void speechGoesOnWhileTheServerStandsStillAndEndsWithIt() throws Exception {
        TestHome home = TestHome.create(SITE);
        ProcessHandle media;
        try (CallsignProcess server = CallsignProcess.serve(home);
                TestClients clients = new TestClients()) {
            call(clients, home);
            media = media(server);
            // As Ctrl-C or a service manager would, at the start of a clean stop.
            media.destroy();
            server.signal("STOP");
            eachHearsTheOther();
            server.signal("CONT");
            assertThat(server.output()).doesNotContain("WARN", "ERROR");
        }
        await().atMost(Duration.ofMinutes(1)).until(() -> media.info().command().isEmpty());
    }

    @Test
    void aCallOutlivesEachLossOfTheProcessAndAfterTheThirdTheServerRelaysIt() throws Exception {
        TestHome home = TestHome.create(SITE);
        try (CallsignProcess server = CallsignProcess.serve(home);
                TestClients clients = new TestClients()) {
            call(clients, home);
            for (int loss = 1; loss <= 3; loss++) {
                media(server).destroyForcibly();
                server.awaitOutput("The media process is lost", loss).awaitOutput("Media run again", loss);
                theCallGoesOn();
            }
            assertThat(server.output()).contains("its process has been lost 3 times");
            assertThat(server.children()).isEmpty();
            assertThat(health(home)).contains("no_process");
        }
    }

    @Test
    void aProcessThatStandsStillIsReplacedThoughNobodyCallsAndHealthSaysSo() throws Exception {
        TestHome home = TestHome.create(SITE);
        try (CallsignProcess server = CallsignProcess.serve(home);
                TestClients clients = new TestClients()) {
            call(clients, home);
            ProcessHandle stopped = media(server);
            assertThat(health(home)).doesNotContain("process_");

            assertThat(new ProcessBuilder("sh", "-c", "kill -STOP " + stopped.pid())
                            .start()
                            .waitFor())
                    .isZero();
            server.awaitOutput("Media run again", 1);

            assertThat(health(home)).contains("process_replaced").doesNotContain("process_lost");
            assertThat(stopped.isAlive()).isFalse();
            assertThat(media(server)).isNotEqualTo(stopped);
            theCallGoesOn();
        }
    }

    @Test
    void theSiteCanDoWithoutTheProcess() throws Exception {
        TestHome home = TestHome.create(SITE + "media: {own-process: false}\n");
        try (CallsignProcess server = CallsignProcess.serve(home);
                TestClients clients = new TestClients()) {
            call(clients, home);
            assertThat(server.children()).isEmpty();
            assertThat(server.output()).doesNotContain("WARN");
        }
    }
}
