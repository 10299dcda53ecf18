package org.callsign.itest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import org.junit.Test;
import org.osgi.framework.ServiceReference;

/** The HTTP API among the real bundles. */
public class AdminIT extends FelixTestBase {
    @Override
    protected String site() {
        return TestHome.SERVER.replaceFirst(", token: [\\w-]+", "") + TestHome.EXAMPLE;
    }

    /** The status, a space and the body. */
    private String ask(String method, String path, String body) throws IOException {
        HttpURLConnection http = (HttpURLConnection) URI.create("http://127.0.0.1:" + home().port("admin") + path)
                .toURL()
                .openConnection(Proxy.NO_PROXY);
        http.setRequestMethod(method);
        http.setRequestProperty(
                "Authorization",
                "Bearer "
                        + Files.readString(home().path().resolve("data/admin.token"))
                                .strip());
        if (!body.isEmpty()) {
            http.setDoOutput(true);
            http.getOutputStream().write(body.getBytes(UTF_8));
        }
        int status = http.getResponseCode();
        try (InputStream answer = status < 400 ? http.getInputStream() : http.getErrorStream()) {
            return status + " " + new String(answer.readAllBytes(), UTF_8);
        }
    }

    private String get(String path) throws IOException {
        return ask("GET", path, "");
    }

    @Test
    public void metricsComeFromEveryFeature() throws IOException {
        assertThat(get("/metrics"))
                .startsWith("200")
                .contains(
                        "callsign_users 5.0",
                        "callsign_media_ports ",
                        "callsign_policy_decisions_total",
                        "jvm_memory_used_bytes");
    }

    @Test
    public void aTemporaryGroupIsCreatedAndRemoved() throws IOException {
        String wanted = """
                {"id": "sip:incident@example.org", "constituents": ["sip:fire@example.org", "sip:medics@example.org"]}""";
        assertThat(ask("POST", "/api/v1/groups", wanted)).startsWith("201").contains("\"members\":5");
        assertThat(ask("POST", "/api/v1/groups", wanted)).startsWith("409").contains("exists already");
        assertThat(ask("DELETE", "/api/v1/groups/sip:fire@example.org", "")).startsWith("409");
        assertThat(ask("DELETE", "/api/v1/groups/sip:incident@example.org", "")).startsWith("204");
        assertThat(get("/api/v1/groups/sip:incident@example.org")).startsWith("404");
    }

    @Test
    public void healthNamesAStoppedBundleAndNeedsNoLoop() throws Exception {
        callsignBundle("store").stop();
        try {
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(get("/health/ready"))
                            .startsWith("503")
                            .contains("org.callsign.store is not started"));
            assertThat(get("/health/live")).startsWith("200");
            assertThat(get("/api/v1/users")).startsWith("503");
        } finally {
            callsignBundle("store").start();
        }
        awaitReady();
        assertThat(get("/health/ready")).startsWith("200");
        assertThat(get("/api/v1/users")).startsWith("200");
    }

    @Test
    public void everyShellCommandAnswers() throws Exception {
        ServiceReference<?> commands = context.getAllServiceReferences(null, "(osgi.command.scope=callsign)")[0];
        Object shell = context.getService(commands);
        assertThat((String[]) commands.getProperty("osgi.command.function"))
                .hasSize(8)
                .allSatisfy(name -> {
                    Object shown = name.equals("status")
                            ? shell.getClass().getMethod(name).invoke(shell)
                            : shell.getClass().getMethod(name, String[].class).invoke(shell, (Object) new String[0]);
                    assertThat(shown.toString()).containsPattern("status: up|\\d+ of \\d+$");
                });
    }
}
