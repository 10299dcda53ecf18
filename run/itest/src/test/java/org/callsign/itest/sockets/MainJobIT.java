package org.callsign.itest.sockets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.client.Account;
import org.callsign.client.Call;
import org.callsign.client.CallRequest;
import org.callsign.client.Client;
import org.callsign.client.PeerServer;
import org.callsign.codec.McpttInfo;
import org.callsign.itest.Distribution;
import org.callsign.itest.FelixTestBase;
import org.callsign.itest.TestHome;
import org.callsign.ports.policy.PolicyAdmin;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;

/** A call to a functional alias, over sockets, while policies and bundles come and go beneath it. */
public class MainJobIT extends FelixTestBase {
    private static final AliasId CHIEF = AliasId.of("sip:chief@example.org");
    private static final AliasId MEDIC = AliasId.of("sip:duty-medic@example.org");
    private static final GroupId FIRE = GroupId.of("sip:fire@example.org");
    private static final GroupId MEDICS = GroupId.of("sip:medics@example.org");
    private static final GroupId SCENE = GroupId.of("sip:scene@example.org");
    private static final String POLICY = "org.callsign.examples.organisation.jar";
    private static final String DENIED = "403 \"100 function not allowed due to local policy\"";

    private final TestClients clients = new TestClients();
    private Client ann;
    private Client ben;
    private Client dan;

    @Override
    protected String site() {
        return TestHome.SERVER + "policy: {deadline: 30s}\n" + TestHome.EXAMPLE + """
                peers:
                  - address: "udp:127.0.0.1:${peer}"
                    participating: sip:participating@south.example.org
                    controlling: sip:controlling@south.example.org
                    serves: ["sip:*@south.example.org"]
                """;
    }

    @Override
    protected void prepare(TestHome home) throws IOException {
        Files.copy(Distribution.ROOT.resolve("policies/" + POLICY), home.path().resolve(POLICY));
    }

    @Before
    public void logOn() throws IOException {
        ann = clients.logOn(TestClients.address("udp", home()), "sip:ann@example.org", FIRE);
        ben = clients.logOn(TestClients.address("tcp", home()), "sip:ben@example.org", FIRE);
        dan = clients.logOn(clients.station(TestClients.address("udp", home())), Account.of("sip:dan@example.org"));
        ann.activate(CHIEF).join();
        ben.activate(CHIEF).join();
    }

    @After
    public void logOff() throws IOException {
        Files.deleteIfExists(home().deploy().resolve(POLICY));
        clients.close();
        soon().until(() -> service(PolicyAdmin.class).policies().isEmpty());
    }

    @Test
    public void theFirstHolderToAnswerHasTheCallAndBothHearEachOther() {
        Call caller = dan.call(CallRequest.firstToAnswer(CHIEF).with(CallRequest.FloorUse.NONE));
        Call loser = ann.calls().next().join();
        Call winner = TestClients.answered(ben);
        caller.connected().join();

        assertThat(TestClients.refusal(loser.connected())).isEqualTo("487");
        assertThat(caller.info().get(McpttInfo.CALLED_PARTY_ID))
                .contains(ben.account().identity());
        assertThat(winner.info().get(McpttInfo.CALLED_FUNCTIONAL_ALIAS_URI)).contains(CHIEF);
        List<String> question = TestClients.say(caller);
        List<String> reply = TestClients.say(winner);
        TestClients.hear(question, winner);
        TestClients.hear(reply, caller);

        winner.hangUp().join();
        caller.state().when(Call.State.ENDED::equals).join();
    }

    @Test
    public void aCallerWhoGivesUpStopsTheRinging() {
        Call caller = dan.call(
                CallRequest.firstToAnswer(ann.account().user(), ben.account().user()));
        List<Call> ringing =
                List.of(ann.calls().next().join(), ben.calls().next().join());
        caller.hangUp().join();

        assertThat(TestClients.refusal(caller.connected())).isEqualTo("487");
        ringing.forEach(
                call -> assertThat(TestClients.refusal(call.connected())).isEqualTo("487"));
    }

    @Test
    public void aPrivateCallToAnAliasReachesItsHolderAndCanBecomeAnEmergency() {
        ann.deactivate(CHIEF).join();
        Call caller = dan.call(CallRequest.privateCall(CHIEF)).connected().join();
        Call callee = ben.calls().next().join();
        assertThat(callee.state().get()).isEqualTo(Call.State.CONNECTED);

        caller.change(Urgency.EMERGENCY).join();
        callee.urgency().when(Urgency.EMERGENCY::equals).join();
        TestClients.talk(caller, callee);
        caller.change(Urgency.NORMAL).join();
        callee.urgency().when(Urgency.NORMAL::equals).join();
    }

    @Test
    public void anAliasThatIsFullCanOnlyBeTakenOver() throws IOException {
        Client eve = clients.logOn(TestClients.address("udp", home()), "sip:eve@example.org");
        dan.activate(MEDIC).join();

        assertThat(TestClients.refusal(eve.activate(MEDIC))).contains("is not activated");
        assertThat(TestClients.refusal(eve.affiliate(FIRE))).contains("is not affiliated");
        eve.takeOver(MEDIC).join();
        dan.aliases().when(Map::isEmpty).join();
    }

    @Test
    public void aCallOutlivesFiftySwapsOfAPolicyThatDeniesThroughout() throws Exception {
        Call caller = dan.call(CallRequest.firstToAnswer(CHIEF).with(CallRequest.FloorUse.NONE));
        Call callee = TestClients.answered(ben);
        caller.connected().join();
        PeerServer peer = peer();
        Optional<UserId> stranger = Optional.of(UserId.of("sip:zoe@south.example.org"));
        assertThat(peer.resolve(CHIEF, stranger).join()).hasSize(2);
        swapPolicy(0);
        soon().until(() -> peer.resolve(CHIEF, stranger)
                .handle((holders, failure) -> failure != null)
                .join());

        AtomicBoolean over = new AtomicBoolean();
        CompletableFuture<Set<String>> answers = CompletableFuture.supplyAsync(() -> {
            Set<String> seen = new HashSet<>();
            do {
                seen.add(TestClients.refusal(peer.resolve(CHIEF, stranger)));
            } while (!over.get());
            return seen;
        });
        try {
            for (int swap = 1; swap <= 50; swap++) {
                swapPolicy(swap);
                assertThat(TestClients.refusal(
                                dan.call(CallRequest.firstToAnswer(CHIEF)).connected()))
                        .isEqualTo(DENIED);
            }
        } finally {
            over.set(true);
        }

        assertThat(answers.join()).containsExactly(DENIED);
        assertStillUp(caller, callee);
    }

    @Test
    public void nothingIsLostWhileAliasAndAffiliationAreUpdated() throws Exception {
        Call caller = dan.call(CallRequest.firstToAnswer(CHIEF).with(CallRequest.FloorUse.NONE));
        Call callee = TestClients.answered(ben);
        ann.calls().next().join();
        caller.connected().join();
        dan.followStatus().join();

        update("alias", () -> dan.activate(MEDIC), () -> dan.affiliate(MEDICS));
        update("affiliation", () -> ann.affiliate(SCENE), () -> dan.deactivate(MEDIC));

        assertStillUp(caller, callee);
        // These came on the subscriptions that were made before the updates.
        assertThat(ann.groups().get()).containsOnlyKeys(FIRE, SCENE);
        assertThat(dan.groups().get()).containsOnlyKeys(MEDICS);
        assertThat(peer().resolve(CHIEF, Optional.empty()).join())
                .containsExactlyInAnyOrder(ann.account().user(), ben.account().user());
        Call group = ann.call(CallRequest.prearranged(FIRE)).connected().join();
        TestClients.talk(group, TestClients.answered(ben));
    }

    @Test
    public void aCallGoesOnWhileCallAndMediaAreUpdated() throws Exception {
        Call caller = dan.call(CallRequest.firstToAnswer(CHIEF).with(CallRequest.FloorUse.NONE));
        Call callee = TestClients.answered(ben);
        caller.connected().join();

        for (String name : List.of("call", "media")) {
            callsignBundle(name).update();
            soon().ignoreExceptions().untilAsserted(() -> caller.refresh().join());
            TestClients.reach(caller, callee);
            assertStillUp(caller, callee);
        }
    }

    private void update(String name, Supplier<CompletableFuture<?>> own, Supplier<CompletableFuture<?>> other)
            throws BundleException {
        Bundle bundle = callsignBundle(name);
        bundle.stop();
        assertThat(TestClients.refusal(own.get())).startsWith("503");
        other.get().join();
        bundle.update();
        bundle.start();
        soon().ignoreExceptions().untilAsserted(() -> own.get().join());
    }

    private static void assertStillUp(Call caller, Call callee) {
        caller.refresh().join();
        callee.refresh().join();
        TestClients.hear(TestClients.say(caller), callee);
        TestClients.hear(TestClients.say(callee), caller);
    }

    private PeerServer peer() throws IOException {
        return clients.station(TestClients.address("udp", home()))
                .peer(Uri.of("sip:participating@south.example.org"), Uri.of("sip:controlling@example.org"));
    }

    /** Deploys the example policy with other bytes, and every second time another version, and waits until it alone runs. */
    private void swapPolicy(int number) throws IOException {
        List<Long> before = policyBundles();
        Path next = Files.copy(home().path().resolve(POLICY), home().path().resolve("next.jar"));
        try (var jar = FileSystems.newFileSystem(next)) {
            Files.writeString(jar.getPath("swap"), Integer.toString(number));
            Path manifest = jar.getPath("META-INF/MANIFEST.MF");
            Files.writeString(
                    manifest,
                    Files.readString(manifest).replaceFirst("Bundle-Version: .*", "Bundle-Version: 1." + number / 2));
        }
        Files.move(next, home().deploy().resolve(POLICY), StandardCopyOption.ATOMIC_MOVE);
        soon().until(this::policyBundles, now -> now.size() == 1 && !now.equals(before));
    }

    private List<Long> policyBundles() {
        return Stream.of(context.getBundles())
                .filter(bundle -> POLICY.equals(bundle.getSymbolicName() + ".jar"))
                .map(Bundle::getBundleId)
                .toList();
    }

    private static ConditionFactory soon() {
        return await().pollInSameThread().pollInterval(Duration.ofMillis(5)).atMost(PATIENCE);
    }
}
