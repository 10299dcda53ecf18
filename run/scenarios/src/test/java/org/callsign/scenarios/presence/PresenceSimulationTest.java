package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.BEN;
import static org.callsign.scenarios.presence.PresenceSites.CAT;
import static org.callsign.scenarios.presence.PresenceSites.CHIEF;
import static org.callsign.scenarios.presence.PresenceSites.CLERK;
import static org.callsign.scenarios.presence.PresenceSites.CREW;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.HOME;
import static org.callsign.scenarios.presence.PresenceSites.MEDICS;
import static org.callsign.scenarios.presence.PresenceSites.SITE;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.callsign.affiliation.AffiliationFunction;
import org.callsign.alias.AliasFunction;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.api.policy.AffiliationPolicy;
import org.callsign.api.policy.AliasActivationPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.ports.alias.Aliases;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Two servers and their clients doing things at random, while messages are lost, repeated and reordered, disks fail,
 * bundles are updated and servers crash. {@code -Dseeds=5000} runs more histories, and {@code -Dseed=17} one.
 */
class PresenceSimulationTest {
    private static final List<String> GROUPS = List.of(FIRE, MEDICS, HOME);
    private static final List<String> ALIASES = List.of(CHIEF, CREW, CLERK);

    /** Aliases that these users can all hold at once. */
    private static final Map<String, List<String>> UNCONTESTED =
            Map.of(ANN, List.of(CHIEF, CREW), BEN, List.of(CREW), CAT, List.of(CLERK));

    private Scenario s;
    private Random random;
    private final List<ScriptedClient> phones = new ArrayList<>();
    private final Map<ScriptedClient, ScriptedSubscription> groupWatches = new HashMap<>();
    private final Map<ScriptedClient, ScriptedSubscription> aliasWatches = new HashMap<>();
    private final Map<String, ScriptedSubscription> dynamicData = new HashMap<>();

    static LongStream seeds() {
        Long one = Long.getLong("seed");
        // In the last two histories a withdrawn PUBLISH takes effect while the owner's NOTIFYs cannot get through.
        return one != null
                ? LongStream.of(one)
                : LongStream.concat(LongStream.rangeClosed(1, Long.getLong("seeds", 25)), LongStream.of(37, 357));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void atRestEveryoneAgrees(long seed) {
        try {
            begin(seed);
            for (int i = 0; i < 120; i++) {
                act();
                s.pass(Duration.ofMillis(random.nextInt(random.nextInt(10) == 0 ? 20_000 : 300)));
                checkLimits();
            }
            comeToRest();
            phones.forEach(this::checkAgreement);
            checkOwners();
            checkThatClientsHaveWhatTheyAskedFor();
            checkThatAllCanBeUndone();
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
        }
    }

    private void begin(long seed) {
        s = new Scenario(ServerLayout.TWO_SERVERS, SITE, seed);
        random = s.world.random;
        for (String user : List.of(ANN, ANN, BEN, CAT, CAT)) {
            ScriptedClient phone = s.logOn(user);
            phones.add(phone);
            groupWatches.put(phone, phone.watchAffiliations());
            aliasWatches.put(phone, phone.watchAliases());
        }
        GROUPS.forEach(group ->
                dynamicData.put(group, phones.get(0).watch(phones.get(0).dynamicData(group))));
        if (random.nextBoolean()) {
            s.deploy((AffiliationPolicy) request -> Decision.abstain(), (AliasActivationPolicy)
                    request -> Decision.abstain());
        }
        s.world.network.loss = random.nextDouble() * 0.4;
        s.world.network.repetition = 0.1;
        s.world.network.jitter = Duration.ofMillis(random.nextInt(800));
    }

    private void act() {
        ScriptedClient phone = pick(phones);
        SimulatedServer server = pick(s.servers());
        switch (random.nextInt(24)) {
            case 0 -> {
                if (server.running()) {
                    server.crash();
                }
            }
            case 1, 2, 3 -> s.servers().stream().filter(one -> !one.running()).forEach(SimulatedServer::start);
            case 4 -> server.disk.failing = random.nextInt(3) == 0;
            case 5 -> {
                Class<?> feature = pick(List.of(AliasFunction.class, AffiliationFunction.class));
                if (server.running()) {
                    server.stop(feature);
                    server.start(feature);
                }
            }
            case 6 -> {
                // Only the link between the servers is cut: clients still reach their own.
                boolean cut = random.nextInt(3) == 0;
                s.world.network.blocked = sent ->
                        cut && sent.to().equals(server.address) && sent.from().port() == 5060;
            }
            case 7 -> phone.post(phone.binding(true, pick(ALIASES), pick(GROUPS)));
            case 8, 9, 10, 11, 12, 13, 14 -> phone.post(phone.aliases(random.nextBoolean(), some(ALIASES)));
            default -> phone.post(phone.affiliations(some(GROUPS)));
        }
    }

    private void comeToRest() {
        s.world.network.loss = 0;
        s.world.network.jitter = Duration.ZERO;
        s.world.network.blocked = sent -> false;
        for (SimulatedServer server : s.servers()) {
            server.disk.failing = false;
            if (!server.running()) {
                server.start();
            }
        }
        s.pass(Duration.ofMinutes(5));
    }

    private void checkLimits() {
        for (String alias : ALIASES) {
            SimulatedServer owner = s.serverOf(alias);
            if (owner.running()) {
                int limit = owner.site().alias(AliasId.of(alias)).orElseThrow().maxHolders();
                assertThat(ObservedState.holders(s, alias))
                        .as("holders of %s", alias)
                        .hasSizeLessThanOrEqualTo(limit);
            }
        }
        if (s.a.running()) {
            assertThat(GROUPS.stream().filter(group -> !served(ANN, group).isEmpty()))
                    .as("ann's N2")
                    .hasSizeLessThanOrEqualTo(2);
        }
    }

    /** A client's last NOTIFYs say exactly what the owners hold, and so does its server. */
    private void checkAgreement(ScriptedClient phone) {
        String user = phone.user.toString();
        List<String> held = new ArrayList<>();
        for (String group : GROUPS) {
            assertThat(served(user, group))
                    .as("%s in %s", user, group)
                    .isEqualTo(ObservedState.atOwner(s, group, user));
            ObservedState.atOwner(s, group, user)
                    .forEach(client -> held.add(client + " " + Uri.of(group).user() + " affiliated"));
        }
        assertThat(groupWatches.get(phone).presence().tuples().stream()
                        .flatMap(tuple -> ObservedState.entries(tuple).stream().map(entry -> tuple.id() + " " + entry)))
                .as("the groups that %s was told of", user)
                .containsExactlyInAnyOrderElementsOf(held);
        assertThat(ObservedState.entries(aliasWatches.get(phone)).stream()
                        .filter(entry -> !entry.endsWith("take-over-possible")))
                .as("the aliases that %s was told of", user)
                .containsExactlyInAnyOrderElementsOf(ALIASES.stream()
                        .filter(alias -> ObservedState.holders(s, alias).contains(user))
                        .map(alias -> Uri.of(alias).user() + " activated")
                        .toList());
    }

    private void checkOwners() {
        for (String group : GROUPS) {
            SimulatedServer owner = s.serverOf(group);
            List<UserId> users = owner.ask(OwnedAffiliations.class, all -> all.users(GroupId.of(group)));
            assertThat(ObservedState.tupleIds(dynamicData.get(group)))
                    .as("dynamic data of %s", group)
                    .containsExactlyInAnyOrderElementsOf(
                            users.stream().map(UserId::toString).toList());
            owner.ask(Aliases.class, aliases -> Map.copyOf(aliases.boundTo(GroupId.of(group))))
                    .forEach((user, alias) -> assertThat(ObservedState.holders(s, alias.toString()))
                            .as("holders of %s, which is bound to %s", alias, group)
                            .contains(user.toString()));
        }
    }

    /**
     * A lost message or a limit may rightly leave a client without something that it asked for. Delays, repeats and a
     * quick restart may not: with only those, each client has exactly what it last asked for.
     */
    private void checkThatClientsHaveWhatTheyAskedFor() {
        Map<ScriptedClient, List<String>> groups = new HashMap<>();
        Map<UserId, List<String>> aliases = new HashMap<>();
        phones.forEach(phone -> {
            phone.affiliate();
            phone.activate();
        });
        s.world.network.jitter = Duration.ofMillis(200);
        for (int i = 0; i < 6; i++) {
            ScriptedClient phone = pick(phones);
            groups.put(phone, List.of(some(List.of(FIRE, HOME))));
            aliases.put(phone.user, List.of(some(UNCONTESTED.get(phone.user.toString()))));
            phone.post(phone.affiliations(groups.get(phone).toArray(String[]::new)));
            phone.post(phone.aliases(false, aliases.get(phone.user).toArray(String[]::new)));
            s.pass(Duration.ofMillis(random.nextInt(600)));
            pick(s.servers()).restart();
            s.pass(Duration.ofSeconds(45));
            phones.forEach(one ->
                    checkHolds(one, groups.getOrDefault(one, List.of()), aliases.getOrDefault(one.user, List.of())));
        }
        s.world.network.jitter = Duration.ZERO;
        s.pass(Duration.ofSeconds(1));
    }

    private void checkHolds(ScriptedClient phone, List<String> groups, List<String> aliases) {
        String user = phone.user.toString();
        assertThat(GROUPS.stream()
                        .filter(group -> ObservedState.atOwner(s, group, user).contains(phone.client)))
                .as("the groups that %s wished for", phone.client)
                .containsExactlyInAnyOrderElementsOf(groups);
        assertThat(ALIASES.stream()
                        .filter(alias -> ObservedState.holders(s, alias).contains(user)))
                .as("the aliases that %s wished for", user)
                .containsExactlyInAnyOrderElementsOf(aliases);
    }

    private void checkThatAllCanBeUndone() {
        phones.forEach(ScriptedClient::logOff);
        s.pass(Duration.ofMinutes(5));
        s.servers()
                .forEach(server ->
                        assertThat(server.disk.tables()).as("what is left").isEmpty());
    }

    private Set<ClientId> served(String user, String group) {
        return s.serverOf(user).ask(ServedAffiliations.class, all -> all.clients(UserId.of(user), GroupId.of(group)));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private String[] some(List<String> choices) {
        return choices.stream().filter(choice -> random.nextBoolean()).toArray(String[]::new);
    }
}
