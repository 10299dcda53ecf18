package org.callsign.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.callsign.admin.http.ApiRouter;
import org.callsign.admin.http.BearerToken;
import org.callsign.http.HttpListener;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpApiTest {
    private final AdminApiFixture fixture = new AdminApiFixture();

    @AfterEach
    void stop() {
        fixture.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Bearer", "Bearer test-toke", "Bearer test-token2", "Basic test-token"})
    void onlyHealthAndPagesNeedNoToken(String authorization) {
        for (String path : List.of("/metrics", "/%6detrics", "users", "/%61pi/v1/users", "nothing")) {
            assertThat(fixture.send("GET", path, "", authorization).status())
                    .as(path)
                    .isEqualTo(401);
        }
        assertThat(fixture.send("GET", "/health/ready", "", authorization).status())
                .isEqualTo(200);
        assertThat(fixture.send("HEAD", "/", "", authorization)
                        .response()
                        .headers()
                        .firstValue("Content-Security-Policy"))
                .hasValueSatisfying(policy ->
                        assertThat(policy).startsWith("default-src 'none'").doesNotContain("unsafe"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            GET  | users?limit=1001      | ""                                     | 400 | limit must be a number from 0 to 1000
            GET  | users?offset=-1       | ""                                     | 400 | offset must be a number
            GET  | users?loggedOn=yes    | ""                                     | 400 | loggedOn must be true or false
            GET  | users?q=a&q=b         | ""                                     | 400 | q is given twice
            GET  | users/ann             | ""                                     | 400 | user must be a URI
            GET  | users/sip:x@y.org     | ""                                     | 404 | there is no user sip:x@y.org
            GET  | nothing               | ""                                     | 404 | there is nothing at
            PUT  | groups                | ""                                     | 405 | takes GET or POST
            POST | groups                | ""                                     | 400 | must be a JSON object
            POST | groups                | {                                      | 400 | not JSON
            POST | groups                | {'id':'sip:a@b'}                       | 400 | needs constituents
            POST | groups                | {'id':'sip:a@b','constituents':[]}     | 400 | needs constituents
            POST | groups                | {'id':'sip:a@b','constituents':[null]} | 400 | without nulls
            POST | groups                | {'id':'sip:a@b','constituents':{}}     | 400 | constituents has the wrong type
            POST | policies/rollback     | {'name':'a','force':true}              | 400 | unknown field force
            """)
    void badInputIsNamed(String method, String path, String body, int status, String error) {
        AdminApiFixture.Got got = fixture.send(method, path, body);
        assertThat(got.text("/error")).contains(error).doesNotContain("Source:");
        assertThat(got.status()).isEqualTo(status);
    }

    @Test
    void aLargeBodyIsRefused() {
        assertThat(fixture.send("POST", "groups", " ".repeat(70_000)).status()).isEqualTo(413);
    }

    @Test
    void moreStalledClientsThanThreadsHoldUpNobody() throws IOException {
        List<Socket> stalled = new ArrayList<>();
        try {
            for (int i = 0; i < 40; i++) {
                stalled.add(stall(fixture.listener));
            }
            assertThat(fixture.get("/health/live").status()).isEqualTo(200);
        } finally {
            for (Socket socket : stalled) {
                socket.close();
            }
        }
    }

    @Test
    void aStalledClientIsCutOff() throws IOException {
        ApiRouter router = new ApiRouter(new BearerToken("t"), List::of, path -> Optional.empty());
        try (HttpListener impatient = new HttpListener(
                        "admin.listen", "127.0.0.1:0", Optional.empty(), Duration.ofMillis(50), router);
                Socket socket = stall(impatient)) {
            assertThat(socket.getInputStream().read()).isEqualTo(-1);
        }
    }

    private static Socket stall(HttpListener listener) throws IOException {
        Socket socket = new Socket(listener.url().getHost(), listener.url().getPort());
        socket.setSoTimeout(60_000);
        socket.getOutputStream().write("GET / HTTP/1.1\r\nHost".getBytes(UTF_8));
        return socket;
    }

    @Test
    void aPortInUseIsNamed() {
        String taken = fixture.listener.url().getAuthority();
        assertThatThrownBy(() -> new HttpListener("admin.listen", taken, Optional.empty(), Duration.ZERO, null))
                .hasMessageStartingWith("admin.listen: cannot listen on " + taken);
    }

    @Test
    void aGeneratedTokenIsPrivateAndKept(@TempDir Path data) throws IOException {
        Path file = Files.writeString(data.resolve("admin.token"), "\n");
        BearerToken.keptIn(file);
        String first = Files.readString(file);
        BearerToken.keptIn(file);

        assertThat(Files.readString(file)).matches("[0-9a-f]{48}\n").isEqualTo(first);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }
}
