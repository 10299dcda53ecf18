package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLED_PARTY_ID;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.call.CallService;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.scenarios.Layout;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.Server;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Calls of every kind, while the network loses, repeats and reorders, and users answer, cancel and hang up at any time. */
class CallSimulationTest extends GroupScenario {
    private static final String MEDICS = "sip:medics@b.org";
    private static final String INCIDENT = "sip:incident@b.org";
    private static final String GROUPS = fire(ALL) + "  - {id: " + MEDICS + ", type: chat, " + ALL + "}\n";
    private static final String REGROUPED =
            GROUPS + "  - {id: %s, constituents: [%s, %s]}\n".formatted(INCIDENT, FIRE, MEDICS);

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
        List<Integer> timers = s.servers().stream().map(Server::timerCount).toList();
        spoilTheNetwork();

        for (int round = 0; round < 3; round++) {
            raceToAnswer();
        }
        actAtRandom(60);

        pass(100);
        s.world.network.loss = 0;
        radios.forEach(radio -> radio.lines.stream().filter(Line::up).forEach(line -> line.postBye(Body.EMPTY)));
        pass(300);
        assertThat(s.servers()).extracting(Server::timerCount).isEqualTo(timers);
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
        lines().stream().filter(Line::up).forEach(line -> line.postBye(Body.EMPTY));
        // A dialog that its client never had, or ended unheard, lasts until its session timer expires.
        pass(3700);

        assertThat(callTables()).isEmpty();
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void aClientThatWasInACallAtARestartStaysInItOrGetsBye(int seed) {
        start(seed);
        Set<Line> caughtInSetup = new HashSet<>();

        for (int round = 0; round < 6; round++) {
            actAtRandom(10);
            List<Line> established = lines().stream().filter(Line::up).toList();
            s.settle();
            restartOne();
            pass(1);
            lines().stream().filter(line -> !established.contains(line)).forEach(caughtInSetup::add);

            for (Radio radio : radios) {
                for (Line line : List.copyOf(radio.lines)) {
                    if (line.up() && !caughtInSetup.contains(line)) {
                        String outcome =
                                radio.agent.send(line.request("UPDATE")).outcome();
                        assertThat(outcome.equals("200") || !line.up())
                                .as("a refresh got " + outcome)
                                .isTrue();
                    }
                }
            }
        }
        lines().stream().filter(Line::up).forEach(line -> line.postBye(Body.EMPTY));
        pass(3700);
    }

    private void start(int seed) {
        s = new Scenario(seed % 4 == 0 ? Layout.ONE_SERVER : Layout.TWO_SERVERS, site(GROUPS), seed);
        random = s.world.random;
        Stream.of(ANN, AMY, BEN, BOB, BOB)
                .forEach(user -> radio(user).affiliated(FIRE, MEDICS).onInvitation = line -> react(line));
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
        Server server = s.servers().get(random.nextInt(s.servers().size()));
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
        Radio caller = radios.get(0);
        Line call = caller.post(caller.aliasCall(SessionType.FIRST_TO_ANSWER, CHIEF));
        pass(25);
        List<Radio> connected = radios.subList(1, radios.size()).stream()
                .flatMap(radio -> radio.lines.stream().filter(Line::up).map(line -> radio))
                .toList();
        assertThat(connected).hasSizeLessThanOrEqualTo(1);
        if (call.up()) {
            assertThat(connected)
                    .extracting(radio -> radio.user().uri())
                    .containsExactly(call.response().info().get(CALLED_PARTY_ID).orElseThrow());
        }
        pass(100);
    }

    private void react(Line line) {
        Radio radio = radios.stream()
                .filter(one -> one.lines.contains(line))
                .findFirst()
                .orElseThrow();
        line.post(Response.of(180));
        Response answer = random.nextInt(5) == 0 ? Response.of(486) : radio.ok();
        s.world.after(Duration.ofMillis(random.nextInt(500)), () -> {
            if (line.ringing()) {
                line.post(answer);
            }
        });
    }

    private void act(Radio radio) {
        List<Line> up = radio.lines.stream().filter(Line::up).toList();
        List<McpttInfo> changes =
                List.of(McpttInfo.EMPTY, Radio.EMERGENCY, Radio.NO_EMERGENCY, Radio.PERIL, Radio.NO_PERIL);
        McpttInfo change = changes.get(random.nextInt(changes.size()));
        int choice = random.nextInt(10);
        if (choice == 0) {
            regrouped = !regrouped;
            s.edit(site(regrouped ? REGROUPED : GROUPS));
        } else if (choice < 5 || up.isEmpty()) {
            Line line = radio.post(anyCall(radio, change));
            if (random.nextInt(4) == 0) {
                s.world.after(Duration.ofMillis(random.nextInt(800)), () -> radio.agent.postCancel(line.dialled));
            }
        } else if (choice < 7) {
            up.get(random.nextInt(up.size())).postBye(Body.EMPTY);
        } else {
            Line line = up.get(random.nextInt(up.size()));
            line.postReinvite(line.offer(change));
        }
    }

    private Request anyCall(Radio radio, McpttInfo info) {
        return switch (random.nextInt(4)) {
            case 0 -> radio.privateCall(BOB, info);
            case 1 -> radio.firstToAnswer(AMY, BEN, BOB);
            case 2 -> radio.groupCall(regrouped ? INCIDENT : FIRE, info.with(ASSOCIATED_GROUP_ID, GroupId.of(FIRE)));
            default ->
                radio.chatCall(regrouped ? INCIDENT : MEDICS, info.with(ASSOCIATED_GROUP_ID, GroupId.of(MEDICS)));
        };
    }
}
