package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.Presence.Kind.ALIAS;
import static org.callsign.scenarios.presence.ObservedState.atOwner;
import static org.callsign.scenarios.presence.ObservedState.entries;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.BOSS;
import static org.callsign.scenarios.presence.PresenceSites.CAT;
import static org.callsign.scenarios.presence.PresenceSites.CHIEF;
import static org.callsign.scenarios.presence.PresenceSites.CLERK;
import static org.callsign.scenarios.presence.PresenceSites.CREW;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.HOME;
import static org.callsign.scenarios.presence.PresenceSites.SITE;

import java.time.Duration;
import java.util.stream.IntStream;
import org.callsign.api.ClientId;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;

/** Nobody can make presence state grow without bound. */
class PresenceLimitsTest {
    private static final String TIGHT = SITE + "service: {max-list-entries: 3, max-subscriptions-per-user: 2}";

    private static String[] names(String stem, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> "sip:" + stem + i + "@b.org")
                .toArray(String[]::new);
    }

    @InBothLayouts
    void aListThatIsTooLongChangesNothing(ServerLayout layout) {
        ScriptedClient ann = new Scenario(layout, TIGHT).logOn(ANN);
        ScriptedSubscription aliases = ann.watchAliases();
        assertThat(ann.activate(CHIEF, CREW, CLERK).outcome()).isEqualTo("200");

        assertThat(ann.activate(names("alias", 4)).outcome()).isEqualTo("403");
        assertThat(ann.affiliate(names("group", 4)).outcome()).isEqualTo("403");
        assertThat(ann.send(ann.binding(false, CREW, names("group", 4))).outcome())
                .isEqualTo("403");
        assertThat(entries(aliases)).hasSize(3);
    }

    @InBothLayouts
    void inventedClientsAreEvictedAndTheRealOneStays(ServerLayout layout) {
        Scenario s = new Scenario(layout, SITE);
        ScriptedClient ann = s.logOn(ANN);
        ScriptedClient boss = s.logOn(BOSS);
        ScriptedClient invented = s.phone(ANN);
        ann.affiliate(FIRE);

        for (int i = 0; i < 70; i++) {
            invented.client = new ClientId("invented-" + i);
            boss.send(boss.affiliationsOf(invented, FIRE));
        }

        assertThat(atOwner(s, FIRE, ANN)).hasSize(64).contains(ann.client, invented.client);
    }

    @Test
    void removalsDoNotPileUpForAnOwnerThatIsAway() {
        Scenario s = new Scenario(ServerLayout.TWO_SERVERS, TIGHT);
        ScriptedClient ann = s.logOn(ANN);
        s.b.crash();
        ann.activate(names("first", 3));
        ann.activate(names("second", 3));
        ann.activate(names("third", 3));

        assertThat(ann.activate(names("fourth", 3)).outcome()).isEqualTo("503");
        assertThat(ann.activate(CLERK).outcome()).as("an alias of this server").isEqualTo("200");

        s.b.start();
        s.pass(Duration.ofMinutes(3));
        assertThat(ann.activate(CREW).outcome()).isEqualTo("200");
    }

    @Test
    void aPeerIsHeldToTheSameLimits() {
        ScriptedPeer peer = new ScriptedPeer(new Scenario(ServerLayout.SCRIPTED_PEER, TIGHT));
        SipRequest crowd = peer.publish(HOME, CAT, ScriptedPeer.affiliations(HOME, CAT, null, "1", "2", "3", "4"));

        assertThat(peer.agent.send(crowd).outcome()).isEqualTo("403");
        assertThat(IntStream.range(0, 3)
                        .mapToObj(i -> peer.agent
                                .watch(peer.subscribe(ALIAS, CLERK, null, CLERK))
                                .outcome()))
                .as("standing resolutions that name no user")
                .containsExactly("200", "200", "403");
    }
}
