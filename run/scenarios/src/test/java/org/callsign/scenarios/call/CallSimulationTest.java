package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLED_PARTY_ID;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.policy.CallPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.api.policy.FloorPriorityPolicy;
import org.callsign.api.policy.RosterPolicy;
import org.callsign.call.CallService;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Sdp;
import org.callsign.codec.SessionType;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Calls of every kind, while the network loses, repeats and reorders, and users answer, cancel and hang up at any time.
 */
class CallSimulationTest extends GroupScenario {
    private static final String MEDICS = "sip:medics@b.org";
    private static final String INCIDENT = "sip:incident@b.org";
    private static final String GROUPS = fire(ALL) + "  - {id: " + MEDICS + ", type: chat, " + ALL + "}\n";
    private static final String REGROUPED =
            GROUPS + "  - {id: %s, constituents: [%s, %s]}\n".formatted(INCIDENT, FIRE, MEDICS);

    private static final String LASTING = GROUPS.replace(ALL, ALL + ", hang-timer: 3h") + "service: {hang-time: 3h}\n";

    private Random random;
    private boolean regrouped;

    static IntStream seeds() {
        Integer one = Integer.getInteger("seed");
        return one != null ? IntStream.of(one) : IntStream.rangeClosed(1, Integer.getInteger("callsign.seeds", 4));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void atMostOneAnswersFirstAndNothingIsLeftOver(int seed) {
        start(seed);
        List<Integer> timers =
                s.servers().stream().map(SimulatedServer::timerCount).toList();
        spoilTheNetwork();

        for (int round = 0; round < 3; round++) {
            raceToAnswer();
        }
        actAtRandom(60);

        pass(100);
        s.world.network.loss = 0;
        radios.forEach(radio -> radio.dialogs.stream()
                .filter(ScriptedCallDialog::up)
                .forEach(callDialog -> callDialog.postBye(Body.EMPTY)));
        pass(300);
        assertThat(s.servers()).extracting(SimulatedServer::timerCount).isEqualTo(timers);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void aRestartAtAnyMomentLeavesNothingOver(int seed) {
        start(seed);
        spoilTheNetwork();

        for (int round = 0; round < 6; round++) {
            actAtRandom(10);
            restartOne();
        }
        pass(100);
        s.world.network.loss = 0;
        dialogs().stream().filter(ScriptedCallDialog::up).forEach(callDialog -> callDialog.postBye(Body.EMPTY));
        // A dialog that its client never had, or ended unheard, lasts until its session timer expires.
        pass(3700);

        assertThat(callTables()).isEmpty();
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void anAcceptedCallEndsOnlyForAReason(int seed) {
        start(seed);
        s.edit(site(LASTING));
        radios.forEach(ScriptedCallClient::answersAtOnce);
        AcceptedCalls accepted = new AcceptedCalls();
        call(accepted, radios.get(0), radios.get(0).groupCall(FIRE));
        call(accepted, radios.get(1), radios.get(1).privateCall(BEN));
        call(accepted, radios.get(2), radios.get(2).chatCall(MEDICS));
        assertThat(accepted.size()).isEqualTo(3);

        for (int step = 0; step < 40; step++) {
            String trouble = disturb(accepted, step >= 30);
            pass(1 + random.nextInt(5));
            accepted.check(trouble);
        }

        s.world.dateCorrection = Duration.ZERO;
        dialogs().stream().filter(ScriptedCallDialog::up).forEach(callDialog -> callDialog.postBye(Body.EMPTY));
        pass(3700);
    }

    @InBothLayouts
    void aFloorPriorityChangesOnlyOnARealAnswer(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL + ", hang-timer: 3h")));
        s.deploy((FloorPriorityPolicy) request -> Optional.of(7));
        ScriptedCallDialog call = everyoneInACall(McpttInfo.EMPTY);
        Supplier<String> answer = () -> call.reinvite(McpttInfo.EMPTY)
                .response()
                .part(Sdp.class)
                .orElseThrow()
                .text();

        s.deploy((FloorPriorityPolicy) request -> null);
        pass(5);
        s.a.restart();
        s.a.policyDelay = Duration.ofSeconds(20);
        s.deploy((FloorPriorityPolicy) request -> Optional.of(3));
        pass(5);
        assertThat(answer.get()).contains("mc_priority=7");

        s.a.policyDelay = Duration.ofMillis(10);
        pass(70);
        assertThat(answer.get()).contains("mc_priority=3");
    }

    @InBothLayouts
    void thoseWhoWaitDuringAPolicySwapGetTheNewFloorPriority(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        s.deploy((FloorPriorityPolicy) request -> Optional.of(7));
        ScriptedCallDialog call = ben.dial(ben.groupCall(FIRE));

        s.deploy((FloorPriorityPolicy) request -> Optional.of(3));
        pass(1);
        ScriptedCallDialog amys = amy.invited().answer();
        pass(1);

        assertThat(List.of(call, amys))
                .map(callDialog -> callDialog
                        .reinvite(McpttInfo.EMPTY)
                        .response()
                        .part(Sdp.class)
                        .orElseThrow()
                        .text())
                .allSatisfy(answer -> assertThat(answer).contains("mc_priority=3"));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void aClientThatWasInACallAtARestartStaysInItOrGetsBye(int seed) {
        start(seed);

        for (int round = 0; round < 6; round++) {
            actAtRandom(10);

            restartOne();
            pass(1);

            for (ScriptedCallClient radio : radios) {
                for (ScriptedCallDialog callDialog : List.copyOf(radio.dialogs)) {
                    if (callDialog.up()) {
                        String outcome =
                                radio.agent.send(callDialog.request("UPDATE")).outcome();
                        assertThat(outcome.equals("200") || !callDialog.up())
                                .as("a refresh got " + outcome)
                                .isTrue();
                    }
                }
            }
        }
        dialogs().stream().filter(ScriptedCallDialog::up).forEach(callDialog -> callDialog.postBye(Body.EMPTY));
        pass(3700);
    }

    /** Makes a call and, if it is accepted, subscribes each of its clients to the roster that it may have. */
    private void call(AcceptedCalls accepted, ScriptedCallClient caller, SipRequest invite) {
        List<ScriptedCallDialog> earlier = dialogs();
        caller.dial(invite);
        pass(5);
        Map<ScriptedCallDialog, ScriptedCallClient> clients = new LinkedHashMap<>();
        radios.forEach(radio -> radio.dialogs.stream()
                .filter(callDialog -> callDialog.up() && !earlier.contains(callDialog))
                .forEach(callDialog -> clients.put(callDialog, radio)));
        List<ScriptedSubscription> rosters = new ArrayList<>();
        clients.forEach((callDialog, radio) -> rosters.add(radio.watchRoster(callDialog)));
        pass(2);
        rosters.removeIf(roster -> !roster.outcome().equals("200"));
        if (!clients.isEmpty()) {
            accepted.add(clients, rosters);
        }
    }

    /** Does something that gives no call a reason to end, unless its users hang up or a row is damaged. Says what. */
    private String disturb(AcceptedCalls accepted, boolean mayDamage) {
        SimulatedServer server = s.servers().get(random.nextInt(s.servers().size()));
        switch (random.nextInt(mayDamage ? 13 : 9)) {
            case 0 -> {
                server.policyDelay = Duration.ofMillis(List.of(1, 10, 90, 400).get(random.nextInt(4)));
                server.deploy(
                        (RosterPolicy) request -> Decision.allow(), (FloorPriorityPolicy) request -> Optional.of(5));
                return "policies that take " + server.policyDelay;
            }
            case 1 -> {
                // Null is a failure like a throw, which the scenarios would take for the server's own.
                server.deploy((RosterPolicy) request -> null, (FloorPriorityPolicy) request -> null, (CallPolicy)
                        request -> null);
                return "failing policies";
            }
            case 2 -> {
                s.edit(site(LASTING, AMY + ", priority: " + random.nextInt(200)));
                return "an edit";
            }
            case 3 -> {
                s.world.dateCorrection = s.world.dateCorrection.minusHours(1);
                return "setting the date back";
            }
            case 4 -> {
                server.paused = true;
                pass(10);
                server.paused = false;
                return "a pause";
            }
            case 5 -> {
                if (accepted.size() > 3) {
                    accepted.hangUpOne();
                }
                call(accepted, radios.get(0), radios.get(0).privateCall(BEN));
                return "another call";
            }
            case 6, 7 -> {
                restartOne();
                return "a restart";
            }
            case 8 -> {
                server.disk.leaseLapsed = true;
                accepted.postRefreshes();
                pass(1 + random.nextInt(10));
                server.disk.leaseLapsed = false;
                return "a lapsed lease";
            }
            default -> {
                server.crash();
                List<RowDamage> possible = RowDamage.all(server.disk);
                Optional<RowDamage> damage = possible.stream()
                        .skip(random.nextInt(possible.size() + 1))
                        .findFirst();
                damage.ifPresent(row -> row.applyTo(server.disk));
                accepted.rowDamaged();
                server.start();
                return damage.toString();
            }
        }
    }

    private void start(int seed) {
        s = new Scenario(seed % 4 == 0 ? ServerLayout.ONE_SERVER : ServerLayout.TWO_SERVERS, site(GROUPS), seed);
        random = s.world.random;
        Stream.of(ANN, AMY, BEN, BOB, BOB)
                .forEach(user -> radio(user).affiliated(FIRE, MEDICS).onInvitation = callDialog -> react(callDialog));
        radios.subList(1, 4).forEach(radio -> radio.holding(CHIEF));
        pass(40);
    }

    private void spoilTheNetwork() {
        s.world.network.loss = 0.1;
        s.world.network.repetition = 0.1;
        s.world.network.jitter = Duration.ofMillis(200);
    }

    private void actAtRandom(int steps) {
        for (int step = 0; step < steps; step++) {
            act(radios.get(random.nextInt(radios.size())));
            s.pass(Duration.ofMillis(random.nextInt(600)));
        }
    }

    /** An update of the bundle or a crash, after which the media may be at another address. */
    private void restartOne() {
        SimulatedServer server = s.servers().get(random.nextInt(s.servers().size()));
        if (random.nextInt(3) == 0) {
            server.stop(CallService.class);
            server.start(CallService.class);
        } else {
            server.crash();
            server.media.put("address", random.nextBoolean() ? server.address.host() : "127.0.0.9");
            server.start();
        }
    }

    private void raceToAnswer() {
        ScriptedCallClient caller = radios.get(0);
        ScriptedCallDialog call = caller.post(caller.aliasCall(SessionType.FIRST_TO_ANSWER, CHIEF));
        pass(25);
        List<ScriptedCallClient> connected = radios.subList(1, radios.size()).stream()
                .flatMap(radio ->
                        radio.dialogs.stream().filter(ScriptedCallDialog::up).map(callDialog -> radio))
                .toList();
        assertThat(connected).hasSizeLessThanOrEqualTo(1);
        if (call.up()) {
            assertThat(connected)
                    .extracting(radio -> radio.user().uri())
                    .containsExactly(call.response().info().get(CALLED_PARTY_ID).orElseThrow());
        }
        pass(100);
    }

    private void react(ScriptedCallDialog callDialog) {
        ScriptedCallClient radio = radios.stream()
                .filter(one -> one.dialogs.contains(callDialog))
                .findFirst()
                .orElseThrow();
        callDialog.post(SipResponse.of(180));
        SipResponse answer = random.nextInt(5) == 0 ? SipResponse.of(486) : radio.ok();
        s.world.after(Duration.ofMillis(random.nextInt(500)), () -> {
            if (callDialog.ringing()) {
                callDialog.post(answer);
            }
        });
    }

    private void act(ScriptedCallClient radio) {
        List<ScriptedCallDialog> up =
                radio.dialogs.stream().filter(ScriptedCallDialog::up).toList();
        List<McpttInfo> changes = List.of(
                McpttInfo.EMPTY,
                ScriptedCallClient.EMERGENCY,
                ScriptedCallClient.NO_EMERGENCY,
                ScriptedCallClient.PERIL,
                ScriptedCallClient.NO_PERIL);
        McpttInfo change = changes.get(random.nextInt(changes.size()));
        int choice = random.nextInt(10);
        if (choice == 0) {
            regrouped = !regrouped;
            s.edit(site(regrouped ? REGROUPED : GROUPS));
        } else if (choice < 5 || up.isEmpty()) {
            ScriptedCallDialog callDialog = radio.post(anyCall(radio, change));
            if (random.nextInt(4) == 0) {
                s.world.after(Duration.ofMillis(random.nextInt(800)), () -> radio.agent.postCancel(callDialog.dialled));
            }
        } else if (choice < 7) {
            up.get(random.nextInt(up.size())).postBye(Body.EMPTY);
        } else {
            ScriptedCallDialog callDialog = up.get(random.nextInt(up.size()));
            callDialog.postReinvite(callDialog.offer(change));
        }
    }

    private SipRequest anyCall(ScriptedCallClient radio, McpttInfo info) {
        return switch (random.nextInt(4)) {
            case 0 -> radio.privateCall(BOB, info);
            case 1 -> radio.firstToAnswer(AMY, BEN, BOB);
            case 2 -> radio.groupCall(regrouped ? INCIDENT : FIRE, info.with(ASSOCIATED_GROUP_ID, GroupId.of(FIRE)));
            default ->
                radio.chatCall(regrouped ? INCIDENT : MEDICS, info.with(ASSOCIATED_GROUP_ID, GroupId.of(MEDICS)));
        };
    }
}
