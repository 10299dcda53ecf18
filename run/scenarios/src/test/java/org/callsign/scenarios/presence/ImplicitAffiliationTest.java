package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.ObservedState.atOwner;
import static org.callsign.scenarios.presence.ObservedState.entries;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.EVE;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.HOME;
import static org.callsign.scenarios.presence.PresenceSites.MEDICS;
import static org.callsign.scenarios.presence.PresenceSites.SITE;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.kernel.Reply;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;

/** The steps that the call functions take through the ports (TS 24.379 9.2.2.2.11 to 14, 9.2.2.3.6 to 8). */
class ImplicitAffiliationTest {
    private static final GroupId GROUP = GroupId.of(FIRE);

    private Scenario s;
    private ScriptedClient ann;
    private ScriptedSubscription subscription;

    private boolean begin(ServerLayout layout, String... groups) {
        s = new Scenario(layout, SITE);
        ann = s.logOn(ANN);
        subscription = ann.watchAffiliations();
        ann.affiliate(groups);

        return answer(
                s.a,
                reply ->
                        s.a.service(ServedAffiliations.class).beginImplicit(ann.user, ann.client, GROUP, false, reply));
    }

    private boolean atTheOwner(String user) {
        return answer(
                s.b,
                reply -> s.b.service(OwnedAffiliations.class)
                        .affiliate(GROUP, UserId.of(user), ann.client, false, reply));
    }

    private boolean answer(SimulatedServer server, Consumer<Reply<Boolean>> question) {
        List<Boolean> answers = new ArrayList<>();
        server.run(() -> question.accept(server.loop().reply(answers::add)));
        s.settle();
        assertThat(answers).hasSize(1);
        return answers.get(0);
    }

    private void settle(boolean accepted) {
        s.a.run(() -> s.a.service(ServedAffiliations.class).settle(ann.user, ann.client, GROUP, accepted));
        s.settle();
    }

    @InBothLayouts
    void needsNoPublishAndIsFollowedAfterwards(ServerLayout layout) {
        assertThat(begin(layout)).isTrue();
        Set<ClientId> counted = s.a.ask(ServedAffiliations.class, served -> served.clients(ann.user, GROUP));
        assertThat(counted).containsExactly(ann.client);
        assertThat(entries(subscription)).containsExactly("fire affiliating");

        assertThat(atTheOwner(ANN)).isTrue();
        settle(true);
        assertThat(entries(subscription)).containsExactly("fire affiliated");
        assertThat(s.betweenServers("PUBLISH")).isEmpty();

        s.b.ask(OwnedAffiliations.class, owner -> owner.deaffiliate(GROUP, ann.user, ann.client));
        s.settle();
        assertThat(entries(subscription)).isEmpty();
    }

    @InBothLayouts
    void isUndoneOnBothSidesWhenTheRequestFails(ServerLayout layout) {
        begin(layout);
        atTheOwner(ANN);

        settle(false);

        assertThat(entries(subscription)).isEmpty();
        assertThat(atOwner(s, FIRE, ANN)).isEmpty();
    }

    @InBothLayouts
    void isRefusedWhenN2LeavesNoRoomOrTheUserIsNoMember(ServerLayout layout) {
        assertThat(begin(layout, HOME, MEDICS)).isFalse();
        assertThat(entries(subscription)).containsExactly("home affiliated", "medics affiliated");
        assertThat(atTheOwner(EVE)).isFalse();
    }

    @InBothLayouts
    void aFailedRequestDoesNotUndoWhatWasPublishedMeanwhile(ServerLayout layout) {
        begin(layout);
        ann.affiliate(FIRE);
        settle(false);

        assertThat(entries(subscription)).containsExactly("fire affiliated");
        assertThat(atOwner(s, FIRE, ANN)).containsExactly(ann.client);
    }
}
