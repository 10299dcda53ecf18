package org.callsign.scenarios.conference;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.ConferenceInfo;
import org.callsign.codec.MalformedBodyException;
import org.callsign.codec.McpttInfo;
import org.callsign.conference.ConferenceFunction;
import org.callsign.http.HttpListener;
import org.callsign.http.internal.IndirectContentStore;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.call.ScriptedCallClient;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;

/** Rosters that change quickly, and rosters that no datagram holds. */
class LargeRosterTest extends RosterScenario {
    private static final String EXTERNAL = "message/external-body";

    private final List<String> crowd = new ArrayList<>();
    private ScriptedCallClient ann;

    /** Ann is in the call, and the crowd is ready to join. Long IDs fill a datagram with few users. */
    private List<ScriptedCallClient> gather(ServerLayout layout, int size, String padding) {
        IntStream.range(0, size).forEach(i -> crowd.add("sip:" + padding + i + "@b.org"));
        String quoted = crowd.stream().map(id -> "\"" + id + "\"").collect(joining(", "));
        String entries = crowd.stream().map(id -> "{id: \"" + id + "\"}").collect(joining(", "));
        s = new Scenario(
                layout,
                SITE.replace("users: [{", "users: [" + entries + ", {")
                        .replace("chat, members: [", "chat, members: [" + quoted + ", "));
        List<ScriptedCallClient> others =
                crowd.stream().map(id -> radio(id, TALK)).toList();
        ann = talking(ANN);
        crowd.add(0, ANN);
        return others;
    }

    private void joinInABurst(List<ScriptedCallClient> others) {
        for (ScriptedCallClient radio : others) {
            radio.post(radio.chatCall(TALK));
            s.pass(Duration.ofMillis(5));
        }
        pass(3);
    }

    private void crowdTalks(ServerLayout layout) {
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
    void aBurstOfJoinsCostsASubscriberAFewRostersNotOneForEach(ServerLayout layout) {
        List<ScriptedCallClient> others = gather(layout, 120, "u");
        ScriptedSubscription subscription = watch(ann, TALK);

        joinInABurst(others);

        assertThat(roster(subscription)).isEqualTo(crowd);
        assertThat(documents(subscription).stream()
                        .mapToInt(document -> document.users().size())
                        .sum())
                .as("users sent, where a roster for each join would be 7381")
                .isLessThan(5 * crowd.size());
    }

    @InBothLayouts
    void aRosterTooLargeForADatagramGoesInPiecesAndThenOnlyItsChanges(ServerLayout layout) {
        crowdTalks(layout);
        ScriptedSubscription subscription = watch(ann, TALK);
        assertThat(roster(subscription)).isEqualTo(crowd);
        assertThat(documents(subscription)).hasSizeGreaterThan(2);

        callDialog(radios.get(0)).hangUp();
        UserId gone = UserId.of(crowd.remove(1));
        pass(3);

        assertThat(subscription.last().part(ConferenceInfo.class).orElseThrow().users())
                .containsExactly(ConferenceInfo.User.deleted(gone));
        assertThat(roster(subscription)).isEqualTo(crowd);
        assertThat(documents(subscription))
                .filteredOn(document -> document.state() == ConferenceInfo.State.FULL)
                .hasSize(1);

        ScriptedSubscription fetch = fetch(ann, TALK);
        assertThat(roster(fetch)).isEqualTo(crowd);
        assertThat(fetch.notifies())
                .filteredOn(notify -> header(notify, "Subscription-State").startsWith("terminated"))
                .containsExactly(fetch.last());
        assertEveryNotifyFitsADatagram();
    }

    @InBothLayouts
    void aSubscriberThatMissesAPieceStartsAgainAndOneThatRefusesPiecesIsNotHammered(ServerLayout layout) {
        crowdTalks(layout);
        s.world.network.blocked = sent -> sent.to().equals(ann.agent.address)
                && sent.isRequest("NOTIFY")
                && sent.message().sequence() == 2;
        ScriptedSubscription subscription = watch(ann, TALK);
        callDialog(radios.get(0)).hangUp();
        crowd.remove(1);
        pass(35);
        assertThat(roster(subscription)).isEqualTo(crowd);

        ann.agent.take("NOTIFY");
        ann.agent.on("NOTIFY", notify -> notify.post(SipResponse.of(415)));
        subscription.refresh(600);
        assertThat(ann.agent.take("NOTIFY")).hasSize(1);
    }

    /** Gives Ann's server a content indirection service, as an HTTP listener for clients would. */
    private IndirectContentStore listener() {
        IndirectContentStore indirectContentStore = new IndirectContentStore(s.a.loop());
        s.a.provide(indirectContentStore.at(URI.create("https://a.org/rosters/")));
        s.settle();
        return indirectContentStore;
    }

    private SipRequest accepting(String types) {
        return subscribe(ann, TALK).with("Accept", ConferenceInfo.MEDIA_TYPE + ", " + types);
    }

    private static HttpListener.Response get(IndirectContentStore indirectContentStore, SipRequest notify) {
        String type = notify.body().opaque(EXTERNAL).orElseThrow().contentType();
        URI url = URI.create(HeaderValue.of(type).parameter("url").orElseThrow());
        return indirectContentStore.answer(new HttpListener.Request("GET", url, null, Optional.of(""), "127.0.0.1"));
    }

    private static ConferenceInfo fetched(IndirectContentStore indirectContentStore, SipRequest notify)
            throws MalformedBodyException {
        HttpListener.Response got = get(indirectContentStore, notify);
        return Body.read(got.headers().get("Content-Type"), got.body().array())
                .part(ConferenceInfo.class)
                .orElseThrow();
    }

    private static List<String> ids(ConferenceInfo document) {
        return document.users().stream().map(user -> user.id().toString()).toList();
    }

    @InBothLayouts
    void aLargeRosterGoesByReferenceAndItsChangesFollowInline(ServerLayout layout) throws MalformedBodyException {
        crowdTalks(layout);
        IndirectContentStore indirectContentStore = listener();
        ScriptedSubscription subscription = ann.agent.watch(accepting(EXTERNAL));
        SipRequest first = subscription.notifies().get(0);
        assertThat(first.part(ConferenceInfo.class)).isEmpty();
        assertThat(first.info().get(McpttInfo.CALLING_GROUP_ID)).contains(GroupId.of(TALK));
        List<String> before = List.copyOf(crowd);

        callDialog(radios.get(0)).hangUp();
        crowd.remove(1);
        pass(3);

        ConferenceInfo known = fetched(indirectContentStore, first);
        assertThat(known.state()).isEqualTo(ConferenceInfo.State.FULL);
        assertThat(ids(known)).isEqualTo(before);
        for (ConferenceInfo change : documents(subscription)) {
            assertThat(change.state()).isEqualTo(ConferenceInfo.State.PARTIAL);
            assertThat(change.version()).isEqualTo(known.version() + 1);
            known = known.apply(change);
        }
        assertThat(ids(known)).isEqualTo(crowd);

        ScriptedSubscription fetch = ann.agent.watch(accepting(EXTERNAL).with("Expires", "0"));
        assertThat(fetch.notifies()).hasSize(1);
        assertThat(ids(fetched(indirectContentStore, fetch.last()))).isEqualTo(crowd);

        pass(60);
        assertThat(get(indirectContentStore, first).status()).isEqualTo(404);
        s.a.stop(ConferenceFunction.class);
        s.a.start(ConferenceFunction.class);
        pass(3);
        assertThat(subscription.notifies())
                .as("the stored subscription still accepts references")
                .filteredOn(notify -> notify.body().opaque(EXTERNAL).isPresent())
                .hasSize(2);
    }

    @InBothLayouts
    void withoutAListenerOrTheSubscribersConsentTheRosterGoesInPieces(ServerLayout layout) {
        crowdTalks(layout);
        assertThat(roster(ann.agent.watch(accepting(EXTERNAL)))).isEqualTo(crowd);

        listener();
        for (String other : List.of("*/*", "message/*", EXTERNAL + ";q=0")) {
            assertThat(roster(ann.agent.watch(accepting(other)))).as(other).isEqualTo(crowd);
        }

        ann.agent.on(
                "NOTIFY",
                notify -> notify.post(
                        SipResponse.of(notify.request.body().opaque(EXTERNAL).isPresent() ? 415 : 200)));
        ScriptedSubscription regretted = ann.agent.watch(accepting(EXTERNAL));
        regretted.refresh(600);
        assertThat(roster(regretted)).isEqualTo(crowd);
        assertThat(documents(regretted)).hasSize(regretted.notifies().size() - 1);
    }

    @Test
    void aSmallRosterIsNeverSentByReference() {
        gather(ServerLayout.ONE_SERVER, 1, "u");
        listener();
        assertThat(roster(ann.agent.watch(accepting(EXTERNAL)))).containsExactly(ANN);
    }

    @Test
    void whenAPeerRepeatsALargeRosterNobodySeemsToLeave() {
        crowdTalks(ServerLayout.TWO_SERVERS);
        ScriptedSubscription subscription = watch(ann, TALK);
        int told = subscription.notifies().size();

        pass(50);

        assertThat(subscribesBetweenServers())
                .as("the dialog behind has been refreshed")
                .hasSizeGreaterThan(1);
        assertThat(subscription.notifies()).hasSize(told);
    }
}
