package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.ObservedState.atOwner;
import static org.callsign.scenarios.presence.ObservedState.holders;
import static org.callsign.scenarios.presence.ObservedState.tupleIds;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.BEN;
import static org.callsign.scenarios.presence.PresenceSites.BOSS;
import static org.callsign.scenarios.presence.PresenceSites.CAT;
import static org.callsign.scenarios.presence.PresenceSites.CHIEF;
import static org.callsign.scenarios.presence.PresenceSites.CLERK;
import static org.callsign.scenarios.presence.PresenceSites.CREW;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.HOME;
import static org.callsign.scenarios.presence.PresenceSites.SITE;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.callsign.api.policy.AffiliationAccess;
import org.callsign.api.policy.AffiliationAccessPolicy;
import org.callsign.api.policy.AliasActivation;
import org.callsign.api.policy.AliasActivationPolicy;
import org.callsign.api.policy.AliasStatus;
import org.callsign.api.policy.AliasStatusPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.api.policy.DynamicData;
import org.callsign.api.policy.DynamicDataPolicy;
import org.callsign.kernel.Fault;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Accepted state ends only for a reason that the standard or an operator gives. These histories give none: policies
 * are slow or fail, servers pause and restart, leases lapse, the date jumps, and other rows are damaged.
 * {@code -Dseeds=500} runs more histories, and {@code -Dseed=17} one.
 */
class ReauthorisationTest {
    private static final Map<String, String> HOLDERS = Map.of(CHIEF, ANN, CREW, BEN, CLERK, CAT);
    private static final List<String> GROUPS = List.of(FIRE, HOME);

    private final Map<String, ScriptedClient> phones = new LinkedHashMap<>();
    private final List<ScriptedSubscription> watches = new ArrayList<>();
    private Scenario s;
    private Random random;

    /** Gives the same answer at every policy point that is asked again about accepted state. */
    private record OneOpinion(Supplier<Decision> opinion)
            implements DynamicDataPolicy, AliasStatusPolicy, AffiliationAccessPolicy, AliasActivationPolicy {
        @Override
        public Decision decide(DynamicData request) {
            return opinion.get();
        }

        @Override
        public Decision decide(AliasStatus request) {
            return opinion.get();
        }

        @Override
        public Decision decide(AffiliationAccess request) {
            return opinion.get();
        }

        @Override
        public Decision decide(AliasActivation request) {
            return opinion.get();
        }
    }

    private static final OneOpinion FAILING = new OneOpinion(() -> {
        throw new IllegalStateException("the roster is unreadable");
    });

    static LongStream seeds() {
        Long one = Long.getLong("seed");
        return one != null ? LongStream.of(one) : LongStream.rangeClosed(1, Long.getLong("seeds", 15));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void nothingEndsWithoutAReason(long seed) {
        begin(seed);
        for (int i = 0; i < 60; i++) {
            disturb(s.servers().get(random.nextInt(2)));
            s.pass(Duration.ofMillis(random.nextInt(random.nextInt(5) == 0 ? 40_000 : 500)));
            checkThatAllStands();
        }
        s.servers().forEach(server -> {
            server.paused = false;
            server.disk.leaseLapsed = false;
            server.policyDelay = Duration.ofMillis(1);
        });
        s.deploy();
        s.pass(Duration.ofMinutes(5));
        checkThatAllStands();

        phones.get(BEN).affiliate();
        assertThat(tupleIds(watches.get(0))).containsExactly(ANN, CAT);
    }

    @Test
    void aFailingPolicyIsAFaultAndItsLaterDenialCounts() {
        begin(1);
        boolean[] mended = {false};
        s.deploy(new OneOpinion(() ->
                mended[0] ? Decision.deny("not any more") : FAILING.opinion().get()));
        s.pass(Duration.ofSeconds(10));
        checkThatAllStands();
        assertThat(s.b.loop().faults().current()).extracting(Fault::part).contains("policy");

        mended[0] = true;
        s.pass(Duration.ofMinutes(5));
        assertThat(watches.get(0).state()).isEqualTo("terminated;reason=rejected");
    }

    @Test
    void anAliasOutlivesTheLossOfItsSubscriptionWhileAPolicyFails() {
        begin(1);
        s.deploy(FAILING);
        s.b.crash();
        s.b.disk.tables().get("alias-servers").replaceAll((key, row) -> row.substring(0, row.length() / 2));
        s.b.start();
        s.pass(Duration.ofMinutes(15));

        checkThatAllStands();
        assertThat(s.b.disk.tables().get("alias-servers")).hasSize(2);
        assertThat(s.b.loop().faults().current()).extracting(Fault::cause).contains("damaged_row");
    }

    @Test
    void whatIsAnsweredWhileTheLeaseHasLapsedIsSentWhenItIsRenewed() {
        begin(1);
        ScriptedClient ann = phones.get(ANN);
        s.a.paused = true;
        SentRequest queued = ann.send(ann.affiliations(HOME));
        s.a.disk.leaseLapsed = true;
        s.a.paused = false;
        int sent = s.world.network.log.size();
        s.pass(Duration.ofSeconds(3));
        assertThat(s.world.network.log).hasSize(sent);

        s.a.disk.leaseLapsed = false;
        s.settle();
        assertThat(queued.outcome()).isEqualTo("200");
        assertThat(atOwner(s, FIRE, ANN)).isEmpty();
    }

    private void begin(long seed) {
        s = new Scenario(ServerLayout.TWO_SERVERS, SITE, seed);
        random = s.world.random;
        for (String user : List.of(ANN, BEN, CAT)) {
            ScriptedClient phone = s.logOn(user);
            phones.put(user, phone);
            GROUPS.forEach(group -> watches.add(phone.watch(phone.dynamicData(group))));
            watches.addAll(List.of(phone.watchAffiliations(), phone.watchAliases()));
            phone.affiliate(FIRE, HOME);
        }
        Stream.of(CHIEF, CREW, CLERK)
                .forEach(alias -> phones.get(HOLDERS.get(alias)).activate(alias));
        ScriptedClient boss = s.logOn(BOSS);
        for (String user : List.of(ANN, CAT)) {
            watches.addAll(List.of(boss.watch(boss.affiliationStatus(user)), boss.watch(boss.aliasStatus(user))));
        }
        checkThatAllStands();
    }

    private void disturb(SimulatedServer server) {
        switch (random.nextInt(10)) {
            case 0 -> server.deploy(FAILING);
            case 1 -> server.deploy(new OneOpinion(Decision::allow));
            case 2 -> server.policyDelay = Duration.ofMillis(random.nextBoolean() ? 10 : 500);
            case 3, 4 -> server.paused = !server.paused;
            case 5, 6 -> server.disk.leaseLapsed = !server.disk.leaseLapsed;
            case 7 -> s.world.dateCorrection = Duration.ofHours(random.nextInt(49) - 24);
            case 8 -> s.edit(SITE);
            default -> {
                server.crash();
                server.disk.tablesRead.forEach(table -> server.disk.put(table, "damaged", "{\"user\":\"sip:"));
                server.paused = false;
                server.start();
            }
        }
    }

    private void checkThatAllStands() {
        assertThat(watches).allSatisfy(watch -> assertThat(watch.state()).isEqualTo("active"));
        HOLDERS.forEach((alias, user) -> assertThat(holders(s, alias)).containsExactly(user));
        phones.forEach((user, phone) ->
                GROUPS.forEach(group -> assertThat(atOwner(s, group, user)).containsExactly(phone.client)));
    }
}
