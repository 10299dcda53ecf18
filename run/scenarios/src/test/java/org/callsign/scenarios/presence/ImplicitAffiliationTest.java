package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.Seen.atOwner;
import static org.callsign.scenarios.presence.Seen.entries;
import static org.callsign.scenarios.presence.Sites.ANN;
import static org.callsign.scenarios.presence.Sites.EVE;
import static org.callsign.scenarios.presence.Sites.FIRE;
import static org.callsign.scenarios.presence.Sites.HOME;
import static org.callsign.scenarios.presence.Sites.MEDICS;
import static org.callsign.scenarios.presence.Sites.SITE;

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
import org.callsign.scenarios.Layout;
import org.callsign.scenarios.Phone;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.Server;
import org.callsign.scenarios.Watch;

/** The steps that the call functions take through the ports (TS 24.379 9.2.2.2.11 to 14, 9.2.2.3.6 to 8). */
class ImplicitAffiliationTest {
    private static final GroupId GROUP = GroupId.of(FIRE);

    private Scenario s;
    private Phone ann;
    private Watch watch;

    private boolean begin(Layout layout, String... groups) {
        s = new Scenario(layout, SITE);
        ann = s.logOn(ANN);
        watch = ann.watchAffiliations();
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

    private boolean answer(Server server, Consumer<Reply<Boolean>> question) {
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
    void needsNoPublishAndIsFollowedAfterwards(Layout layout) {
        assertThat(begin(layout)).isTrue();
        Set<ClientId> counted = s.a.ask(ServedAffiliations.class, served -> served.clients(ann.user, GROUP));
        assertThat(counted).containsExactly(ann.client);
        assertThat(entries(watch)).containsExactly("fire affiliating");

        assertThat(atTheOwner(ANN)).isTrue();
        settle(true);
        assertThat(entries(watch)).containsExactly("fire affiliated");
        assertThat(s.betweenServers("PUBLISH")).isEmpty();

        s.b.ask(OwnedAffiliations.class, owner -> owner.deaffiliate(GROUP, ann.user, ann.client));
        s.settle();
        assertThat(entries(watch)).isEmpty();
    }

    @InBothLayouts
    void isUndoneOnBothSidesWhenTheRequestFails(Layout layout) {
        begin(layout);
        atTheOwner(ANN);

        settle(false);

        assertThat(entries(watch)).isEmpty();
        assertThat(atOwner(s, FIRE, ANN)).isEmpty();
    }

    @InBothLayouts
    void isRefusedWhenN2LeavesNoRoomOrTheUserIsNoMember(Layout layout) {
        assertThat(begin(layout, HOME, MEDICS)).isFalse();
        assertThat(entries(watch)).containsExactly("home affiliated", "medics affiliated");
        assertThat(atTheOwner(EVE)).isFalse();
    }

    @InBothLayouts
    void aFailedRequestDoesNotUndoWhatWasPublishedMeanwhile(Layout layout) {
        begin(layout);
        ann.affiliate(FIRE);
        settle(false);

        assertThat(entries(watch)).containsExactly("fire affiliated");
        assertThat(atOwner(s, FIRE, ANN)).containsExactly(ann.client);
    }
}
