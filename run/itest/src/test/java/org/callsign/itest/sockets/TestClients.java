package org.callsign.itest.sockets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.client.Account;
import org.callsign.client.AmrFrame;
import org.callsign.client.Call;
import org.callsign.client.Client;
import org.callsign.client.ClientEndpoint;
import org.callsign.client.FloorStatus;
import org.callsign.client.RefusedException;
import org.callsign.itest.TestHome;
import org.callsign.site.Endpoint;

/** The soft clients of one test, each on a port of its own. Closing it logs them off. */
final class TestClients implements AutoCloseable {
    private final List<ClientEndpoint> stations = new ArrayList<>();
    private final List<Client> clients = new ArrayList<>();

    static Endpoint address(String transport, TestHome home) {
        return Endpoint.of(transport + ":127.0.0.1:" + home.port("sip"));
    }

    /** As in the example site. */
    static Account account(String mcpttId) {
        Account account = Account.of(mcpttId);
        return account.withPassword(account.identity().user() + "-secret");
    }

    ClientEndpoint station(Endpoint server) throws IOException {
        ClientEndpoint endpoint = ClientEndpoint.open(server);
        stations.add(endpoint);
        return endpoint;
    }

    Client logOn(ClientEndpoint endpoint, Account account) {
        Client client = endpoint.client(account);
        client.logOn().join();
        clients.add(client);
        return client;
    }

    Client logOn(Endpoint server, String mcpttId, GroupId... groups) throws IOException {
        Client client = logOn(station(server), account(mcpttId));
        Stream.of(groups).forEach(group -> client.affiliate(group).join());
        return client;
    }

    /** The next call to a client, once it is up. */
    static Call answered(Client client) {
        return client.calls().next().thenCompose(Call::answer).join();
    }

    /** Takes the floor, talks and releases. Each listener must hear exactly that, and the talker nothing. */
    static void talk(Call talker, Call... listeners) {
        assertThat(talker.press().join().granted()).isTrue();
        hear(say(talker), listeners);
        talker.release().join();
        for (Call listener : listeners) {
            listener.floor().when(FloorStatus::idle).join();
            assertThat(listener.heard().drain()).isEmpty();
        }
        assertThat(talker.heard().drain()).isEmpty();
    }

    /** Sends until a packet is heard, since a leg that has moved is silent until its re-INVITE is answered. */
    static void reach(Call talker, Call listener) {
        await().atMost(Duration.ofMinutes(1)).until(() -> {
            talker.send(talker.packing().pack(AmrFrame.noise(1, new Random()).get(0)));
            return !listener.heard().drain().isEmpty();
        });
        String last = say(talker).get(24);
        await().pollDelay(Duration.ZERO)
                .atMost(Duration.ofMinutes(1))
                .until(() -> listener.heard().drain().stream()
                        .anyMatch(packet ->
                                HexFormat.of().formatHex(packet.payload()).equals(last)));
    }

    /** Sends payloads that nobody else has sent, and gives them in hexadecimal. */
    static List<String> say(Call talker) {
        List<byte[]> payloads = AmrFrame.noise(25, new Random()).stream()
                .map(talker.packing()::pack)
                .toList();
        payloads.forEach(talker::send);
        return payloads.stream().map(HexFormat.of()::formatHex).toList();
    }

    static void hear(List<String> said, Call... listeners) {
        for (Call listener : listeners) {
            assertThat(said.stream()
                            .map(each -> HexFormat.of()
                                    .formatHex(listener.heard().next().join().payload())))
                    .containsExactlyElementsOf(said);
        }
    }

    /** The status and warnings with which something is refused. */
    static String refusal(CompletableFuture<?> attempt) {
        Throwable failure = attempt.handle((result, thrown) -> thrown).join();
        assertThat(failure).as("the refusal").isNotNull();
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        assertThat(cause).isInstanceOf(RefusedException.class);
        return cause.getMessage();
    }

    @Override
    public void close() {
        try {
            clients.forEach(client -> client.logOff().join());
        } finally {
            stations.forEach(ClientEndpoint::close);
            clients.clear();
            stations.clear();
        }
    }
}
