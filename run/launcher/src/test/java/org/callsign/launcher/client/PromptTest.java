package org.callsign.launcher.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.callsign.site.Endpoint;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.DumbTerminal;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class PromptTest {
    private final DatagramSocket server;

    PromptTest() throws IOException {
        server = new DatagramSocket(0, InetAddress.getByName("127.0.0.1"));
    }

    @AfterEach
    void close() {
        server.close();
    }

    @Test
    void doesNotTakeTheNextLineOfAPipeForThePassword() throws IOException {
        CompletableFuture<Void> challenged = CompletableFuture.runAsync(this::challenge);

        assertThat(failureOf("logon ann@example.org\nstatus\n"))
                .contains("! the server wants a password: set CALLSIGN_PASSWORD")
                .doesNotContain("Password for");
        challenged.join();
    }

    @Test
    void saysThatACommandToHelpWithIsUnknown() throws IOException {
        assertThat(failureOf("help dial\n")).contains("! there is no command \"dial\"; see `help`");
    }

    @Test
    void takesATildeForTheHomeFolder() throws IOException {
        Path file = Path.of(System.getProperty("user.home"), "no-such-folder/heard.awb");

        assertThat(failureOf("record ~/no-such-folder/heard.awb\n")).contains("! " + file + ": no such file");
    }

    /** What the client prints for piped commands of which one fails. */
    private String failureOf(String commands) throws IOException {
        Endpoint address = Endpoint.of("udp:127.0.0.1:" + server.getLocalPort());
        TerminalClientOptions options =
                new TerminalClientOptions(address, Optional.empty(), Optional.empty(), Optional.empty());
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        try (Terminal pipe = new DumbTerminal(new ByteArrayInputStream(commands.getBytes(UTF_8)), printed)) {
            assertThat(Prompt.run(pipe, options, Optional.empty())).isFalse();
        }
        return printed.toString(UTF_8);
    }

    /** Answers one request with 401 and the request's own headers. */
    private void challenge() {
        DatagramPacket packet = new DatagramPacket(new byte[8192], 8192);
        try {
            server.receive(packet);
            packet.setData(new String(packet.getData(), 0, packet.getLength(), UTF_8)
                    .replaceFirst(".*", "SIP/2.0 401 Unauthorized")
                    .getBytes(UTF_8));
            server.send(packet);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
