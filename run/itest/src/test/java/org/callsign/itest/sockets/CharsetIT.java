package org.callsign.itest.sockets;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.callsign.api.AliasId;
import org.callsign.client.Client;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.Distribution;
import org.callsign.itest.TestHome;
import org.junit.jupiter.api.Test;

class CharsetIT {
    @Test
    void anAliasBeyondAsciiComesBackOverTcpWhateverTheDefaultCharset() throws IOException {
        AliasId alias = AliasId.of("sip:Z\u00fcrich@example.org");
        TestHome home = TestHome.create(TestHome.SERVER + """
                users: [{id: sip:ann@example.org, password: ann-secret}]
                aliases: [{id: "%s", users: [sip:ann@example.org]}]
                """.formatted(alias));
        ProcessBuilder command = new ProcessBuilder(
                Distribution.ROOT.resolve("bin/callsign").toString(),
                "start",
                home.path().toString());
        command.environment().put("JAVA_OPTS", "-Dfile.encoding=US-ASCII -XX:TieredStopAtLevel=1");
        try (CallsignProcess server = new CallsignProcess(command).awaitReady();
                TestClients clients = new TestClients()) {
            Client ann = clients.logOn(TestClients.address("tcp", home), "sip:ann@example.org");
            ann.activate(alias).join();

            assertThat(ann.aliases().get().keySet()).map(AliasId::toString).containsExactly(alias.toString());
            assertThat(server.output()).doesNotContain("ERROR");
        }
    }
}
