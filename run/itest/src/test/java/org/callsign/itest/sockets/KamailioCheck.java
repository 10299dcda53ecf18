package org.callsign.itest.sockets;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.client.Account;
import org.callsign.client.Call;
import org.callsign.client.CallRequest;
import org.callsign.client.Client;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.TestHome;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Clients that know only Kamailio, which runs the shipped configuration. Callsign has none of their passwords. */
@Timeout(120)
class KamailioCheck {
    private static final AliasId CHIEF = AliasId.of("sip:chief@example.org");
    private static final GroupId FIRE = GroupId.of("sip:fire@example.org");

    private static TestHome home;
    private static CallsignProcess server;
    private static Kamailio kamailio;

    private final TestClients clients = new TestClients();

    @BeforeAll
    static void start() throws IOException {
        home = TestHome.create(Kamailio.SITE);
        kamailio = new Kamailio(home);
        server = CallsignProcess.serve(home);
        kamailio.awaitUp(home);
    }

    @AfterAll
    static void stop() throws InterruptedException {
        try (CallsignProcess callsign = server;
                Kamailio core = kamailio) {
            assertThat(callsign.output()).doesNotContain("ERROR");
        }
    }

    @AfterEach
    void logOff() {
        clients.close();
    }

    private Client logOn(String transport, String name, GroupId... groups) throws IOException {
        return clients.logOn(kamailio.address(transport), "sip:" + name + "@example.org", groups);
    }

    @Test
    void aCallToAnAliasRingsItsHoldersAndTheFirstToAnswerHasIt() throws IOException {
        Client ann = logOn("udp", "ann");
        Client ben = logOn("tcp", "ben");
        ann.activate(CHIEF).join();
        ben.activate(CHIEF).join();

        Call caller = logOn("udp", "dan").call(CallRequest.firstToAnswer(CHIEF).with(CallRequest.FloorUse.NONE));
        Call loser = ann.calls().next().join();
        Call winner = TestClients.answered(ben);
        caller.connected().join();

        assertThat(TestClients.refusal(loser.connected())).isEqualTo("487");
        TestClients.hear(TestClients.say(caller), winner);
        TestClients.hear(TestClients.say(winner), caller);
        caller.refresh().join();
        winner.hangUp().join();
        caller.state().when(Call.State.ENDED::equals).join();
    }

    @Test
    void aGroupCallHasARosterAndCanBeRejoinedAtItsSessionIdentity() throws IOException {
        Client ann = logOn("udp", "ann", FIRE);
        Client ben = logOn("tcp", "ben", FIRE);
        Client cat = logOn("udp", "cat", FIRE);
        Call anns = ann.call(CallRequest.prearranged(FIRE)).connected().join();
        Call bens = TestClients.answered(ben);
        Call cats = TestClients.answered(cat);

        bens.followRoster().join();
        bens.roster().when(roster -> roster.size() == 3).join();
        TestClients.talk(anns, bens, cats);
        cats.hangUp().join();
        assertThat(bens.roster().when(roster -> roster.size() == 2).join())
                .containsOnlyKeys(ann.account().user(), ben.account().user());

        cat.call(CallRequest.prearranged(FIRE).rejoining(cats.session().orElseThrow()))
                .connected()
                .join();
        bens.roster().when(roster -> roster.containsKey(cat.account().user())).join();
    }

    /** The MCOP SDK puts the domain in its digest user name, and answers each new challenge. */
    @ParameterizedTest
    @CsvSource({
        "ann,                ann-secret, 200",
        "ann@example.org,    ann-secret, 200",
        "ann@example.org,    wrong,      403",
        "nobody@example.org, ann-secret, 403",
        "ben@example.org,    ben-secret, 403"
    })
    void aDigestUserNameMayHaveTheDomain(String username, String password, int status) throws IOException {
        assertThat(kamailio.registerAnn(username, "example.org", password)).startsWith("SIP/2.0 " + status);
    }

    @Test
    void nobodyGetsPastTheCoreAsSomeoneElse() throws IOException {
        logOn("udp", "ann");
        Account ann = TestClients.account("sip:ann@example.org");
        assertThat(TestClients.refusal(clients.station(kamailio.address("udp"))
                        .client(ann.withPassword("wrong"))
                        .logOn()))
                .startsWith("403");

        try (RawSipSocket viaCore = new RawSipSocket("127.0.0.1", kamailio.address("udp"));
                RawSipSocket direct = new RawSipSocket("127.0.0.1", home)) {
            String[] forged = {"P-Asserted-Identity: <sip:ann@example.org>", "Event: presence", "Content-Length: 0"};
            assertThat(direct.ask(RawSipSocket.request("SUBSCRIBE", forged))).startsWith("SIP/2.0 401");
            assertThat(viaCore.ask(RawSipSocket.request("SUBSCRIBE", forged))).startsWith("SIP/2.0 401");
            String route = "Route: <sip:" + Kamailio.HOST + ":" + home.port("core") + ";lr>";
            String tagged = RawSipSocket.request("REGISTER", route, "Content-Length: 0")
                    .replace("org>\r\nContact", "org>;tag=r.1\r\nContact");
            assertThat(viaCore.ask(tagged)).startsWith("SIP/2.0 401");
        }
    }
}
