package org.callsign.scenarios.conference;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.callsign.api.UserId;
import org.callsign.codec.ConferenceInfo;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Layout;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.Watch;
import org.callsign.scenarios.call.Radio;
import org.callsign.sip.Response;
import org.junit.jupiter.api.Test;

/** Rosters that change quickly, and rosters that no datagram holds. */
class LargeRosterTest extends RosterScenario {
    private final List<String> crowd = new ArrayList<>();
    private Radio ann;

    /** Ann is in the call, and the crowd is ready to join. Long IDs fill a datagram with few users. */
    private List<Radio> gather(Layout layout, int size, String padding) {
        IntStream.range(0, size).forEach(i -> crowd.add("sip:" + padding + i + "@b.org"));
        String quoted = crowd.stream().map(id -> "\"" + id + "\"").collect(joining(", "));
        String entries = crowd.stream().map(id -> "{id: \"" + id + "\"}").collect(joining(", "));
        s = new Scenario(
                layout,
                SITE.replace("users: [{", "users: [" + entries + ", {")
                        .replace("chat, members: [", "chat, members: [" + quoted + ", "));
        List<Radio> others = crowd.stream().map(id -> radio(id, TALK)).toList();
        ann = talking(ANN);
        crowd.add(0, ANN);
        return others;
    }

    private void joinInABurst(List<Radio> others) {
        for (Radio radio : others) {
            radio.post(radio.chatCall(TALK));
            s.pass(Duration.ofMillis(5));
        }
        pass(3);
    }

    private void crowdTalks(Layout layout) {
        joinInABurst(gather(layout, 50, "r&d-".repeat(150)));
    }

    private void assertEveryNotifyFitsADatagram() {
        assertThat(s.world.network.log)
                .filteredOn(sent ->
                        sent.isRequest("NOTIFY") && sent.message().event().equals("conference"))
                .allSatisfy(sent ->
                        assertThat(sent.message().body().write().length()).isLessThan(60_000));
    }

    @InBothLayouts
    void aBurstOfJoinsCostsASubscriberAFewRostersNotOneForEach(Layout layout) {
        List<Radio> others = gather(layout, 120, "u");
        Watch watch = watch(ann, TALK);

        joinInABurst(others);

        assertThat(roster(watch)).isEqualTo(crowd);
        assertThat(documents(watch).stream()
                        .mapToInt(document -> document.users().size())
                        .sum())
                .as("users sent, where a roster for each join would be 7381")
                .isLessThan(5 * crowd.size());
    }

    @InBothLayouts
    void aRosterTooLargeForADatagramGoesInPiecesAndThenOnlyItsChanges(Layout layout) {
        crowdTalks(layout);
        Watch watch = watch(ann, TALK);
        assertThat(roster(watch)).isEqualTo(crowd);
        assertThat(documents(watch)).hasSizeGreaterThan(2);

        line(radios.get(0)).hangUp();
        UserId gone = UserId.of(crowd.remove(1));
        pass(3);

        assertThat(watch.last().part(ConferenceInfo.class).orElseThrow().users())
                .containsExactly(ConferenceInfo.User.deleted(gone));
        assertThat(roster(watch)).isEqualTo(crowd);
        assertThat(documents(watch))
                .filteredOn(document -> document.state() == ConferenceInfo.State.FULL)
                .hasSize(1);

        Watch fetch = fetch(ann, TALK);
        assertThat(roster(fetch)).isEqualTo(crowd);
        assertThat(fetch.notifies())
                .filteredOn(notify -> header(notify, "Subscription-State").startsWith("terminated"))
                .containsExactly(fetch.last());
        assertEveryNotifyFitsADatagram();
    }

    @InBothLayouts
    void aSubscriberThatMissesAPieceStartsAgainAndOneThatRefusesPiecesIsNotHammered(Layout layout) {
        crowdTalks(layout);
        s.world.network.blocked = sent -> sent.to().equals(ann.agent.address)
                && sent.isRequest("NOTIFY")
                && sent.message().sequence() == 2;
        Watch watch = watch(ann, TALK);
        line(radios.get(0)).hangUp();
        crowd.remove(1);
        pass(35);
        assertThat(roster(watch)).isEqualTo(crowd);

        ann.agent.take("NOTIFY");
        ann.agent.on("NOTIFY", notify -> notify.post(Response.of(415)));
        watch.refresh(600);
        assertThat(ann.agent.take("NOTIFY")).hasSize(1);
    }

    @Test
    void whenAPeerRepeatsALargeRosterNobodySeemsToLeave() {
        crowdTalks(Layout.TWO_SERVERS);
        Watch watch = watch(ann, TALK);
        int told = watch.notifies().size();

        pass(50);

        assertThat(subscribesBetweenServers())
                .as("the dialog behind has been refreshed")
                .hasSizeGreaterThan(1);
        assertThat(watch.notifies()).hasSize(told);
    }
}
