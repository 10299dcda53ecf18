package org.callsign.scenarios.conference;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.view.CallView;
import org.callsign.codec.ConferenceInfo;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.call.CallControl;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Layout;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.Watch;
import org.callsign.scenarios.call.Radio;
import org.callsign.sip.Mcptt;
import org.callsign.sip.Message;
import org.callsign.sip.Request;
import org.junit.jupiter.api.Test;

/** TS 24.379 10.1.3.3, 10.1.3.4 and 6.3.3.4: what a subscriber is told, and when that ends. */
class RosterTest extends RosterScenario {
    private Radio ann;
    private Radio ben;

    private Watch annWatches(Layout layout) {
        s = new Scenario(layout, SITE);
        ben = talking(BEN);
        ann = talking(ANN);
        return watch(ann, TALK);
    }

    @InBothLayouts
    void theAnswerAndTheNotifyShowTheClientOnlyTheIdentityThatItKnows(Layout layout) {
        Watch watch = annWatches(layout);

        assertThat(watch.outcome()).isEqualTo("200");
        assertThat(watch.exchange.header("Expires")).isEqualTo("4294967295");
        assertThat(List.<Message>of(watch.exchange.response(), watch.last()))
                .allSatisfy(message -> assertThat(message.uriIn("Contact").orElseThrow())
                        .hasToString(line(ann).session().toString()));
        assertThat(watch.last().uri())
                .isEqualTo(watch.exchange.request.uriIn("Contact").orElseThrow());
    }

    @InBothLayouts
    void theNotifyHasTheStandardsHeadersAndBothBodies(Layout layout) {
        Request notify = annWatches(layout).last();

        assertThat(notify.uriIn("P-Asserted-Identity")).hasValue(s.b.site().controlling());
        assertThat(Stream.of("Event", "Expires", "P-Preferred-Service", "P-Asserted-Service")
                        .map(name -> header(notify, name)))
                .containsExactly("conference", "3600", Mcptt.ICSI, Mcptt.ICSI);
        assertThat(header(notify, "Subscription-State")).matches("active;expires=429496729\\d");
        assertThat(notify.info()).isEqualTo(about(ANN).with(McpttInfo.CALLING_GROUP_ID, GroupId.of(TALK)));
        assertThat(notify.body().write().contentType()).startsWith("multipart/mixed");
        assertThat(new String(notify.body().write().content(), UTF_8))
                .contains("Content-Type: application/conference-info+xml", "entity=\"" + TALK + "\"", "state=\"full\"")
                .contains("<endpoint entity=\"" + BEN + "\"", "<status>connected</status>");
    }

    @InBothLayouts
    void everySubscriberHearsOfEachJoinAndLeaveInAFullDocumentOfTheNextVersion(Layout layout) {
        Watch watch = annWatches(layout);
        assertThat(roster(watch)).containsExactly(BEN, ANN);
        Watch bens = watch(ben, TALK);

        Radio amy = talking(AMY);
        assertThat(roster(watch)).containsExactly(BEN, ANN, AMY).isEqualTo(roster(bens));
        line(amy).hangUp();
        assertThat(roster(watch)).containsExactly(BEN, ANN).isEqualTo(roster(bens));

        assertThat(documents(bens)).extracting(ConferenceInfo::version).containsExactly(1L, 2L, 3L);
        assertThat(documents(watch)).extracting(ConferenceInfo::state).containsOnly(ConferenceInfo.State.FULL);
        assertThat(bens.last().info().get(McpttInfo.REQUEST_URI)).hasValue(Uri.of(BEN));
    }

    @Test
    void theControllingFunctionNotifiesAllWhenItAcceptsASubscription() {
        Watch watch = annWatches(Layout.ONE_SERVER);

        assertThat(watch(ben, TALK).notifies()).hasSize(1);
        assertThat(watch.notifies()).hasSize(2);
    }

    @InBothLayouts
    void aUserOnTwoClientsIsOneUserUntilBothHaveLeft(Layout layout) {
        Watch watch = annWatches(layout);
        Radio amy = talking(AMY);
        Radio again = talking(AMY);

        line(amy).hangUp();
        assertThat(roster(watch)).containsExactly(BEN, ANN, AMY);
        line(again).hangUp();
        assertThat(roster(watch)).containsExactly(BEN, ANN);
    }

    @InBothLayouts
    void aFetchGetsOneNotifyAndLeavesNothing(Layout layout) {
        s = new Scenario(layout, SITE);
        talking(BEN);
        Watch fetch = fetch(talking(ANN), TALK);
        talking(AMY);

        assertThat(fetch.exchange.header("Expires")).isEqualTo("0");
        assertThat(fetch.notifies()).hasSize(1);
        assertThat(fetch.state()).isEqualTo("terminated;reason=timeout");
        assertThat(roster(fetch)).containsExactly(BEN, ANN);
        assertThat(storedSubscriptions()).isEmpty();
    }

    @InBothLayouts
    void aSubscriptionLastsAsLongAsAskedAndCanBeRefreshedOrEnded(Layout layout) {
        Watch watch = annWatches(layout);
        Watch brief = ann.agent.watch(subscribe(ann, TALK).with("Expires", "10"));
        assertThat(brief.exchange.header("Expires")).isEqualTo("10");
        pass(8);
        assertThat(brief.refresh(10).outcome()).isEqualTo("200");
        pass(8);
        assertThat(brief.state()).isEqualTo("active");
        pass(3);
        assertThat(brief.state()).isEqualTo("terminated;reason=timeout");

        assertThat(watch.refresh(0).outcome()).isEqualTo("200");
        assertThat(watch.state()).isEqualTo("terminated;reason=timeout");
        assertThat(storedSubscriptions()).isEmpty();
        assertThat(watch.refresh(60).outcome()).isEqualTo("481");
    }

    @InBothLayouts
    void aQuietCallSendsItsSubscriberNothing(Layout layout) {
        Watch watch = annWatches(layout);

        pass(50);

        assertThat(documents(watch)).hasSize(1);
    }

    @InBothLayouts
    void leavingTheCallEndsThatUsersSubscriptionAlone(Layout layout) {
        Watch watch = annWatches(layout);
        talking(BOB);
        Watch bens = watch(ben, TALK);

        line(ann).hangUp();

        assertThat(watch.state()).isEqualTo("terminated;reason=noresource");
        assertThat(watch.last().body().isEmpty()).isTrue();
        assertThat(roster(bens)).containsExactly(BEN, BOB);
    }

    @InBothLayouts
    void theEndOfTheCallEndsEverySubscription(Layout layout) {
        List<Watch> watches = List.of(annWatches(layout), watch(ben, TALK));
        String call = s.b.service(CallView.class).calls().get(0).id();

        s.b.ask(CallControl.class, control -> control.end(call));
        s.settle();

        assertThat(watches).extracting(Watch::state).containsOnly("terminated;reason=noresource");
        assertThat(storedSubscriptions()).isEmpty();
    }

    @InBothLayouts
    void showsTheBoundAliasAndFollowsItsChanges(Layout layout) {
        Watch watch = annWatches(layout);
        ann.holding(MEDIC);

        assertThat(ann.agent.send(ann.phone().binding(true, MEDIC, TALK)).outcome())
                .isEqualTo("200");
        assertThat(roster(watch)).containsExactly(BEN, ANN + " as " + MEDIC);
        assertThat(new String(watch.last().body().write().content(), UTF_8))
                .contains("<mcpttConfInfo:functional-alias>" + MEDIC + "<", "urn:3gpp:ns:mcpttConfInfo:1.0");

        ann.holding();
        assertThat(roster(watch)).containsExactly(BEN, ANN);
    }

    @InBothLayouts
    void theAliasOfTheInviteOverridesTheBoundOneWhileItIsActive(Layout layout) {
        s = new Scenario(layout, SITE);
        Watch watch = watch(talking(BEN), TALK);
        ann = radio(ANN, TALK).holding(MEDIC, CHIEF);
        ann.agent.send(ann.phone().binding(true, MEDIC, TALK));

        ann.dial(ann.chatCall(TALK, McpttInfo.EMPTY.with(McpttInfo.FUNCTIONAL_ALIAS_URI, AliasId.of(CHIEF))));
        assertThat(roster(watch)).containsExactly(BEN, ANN + " as " + CHIEF);

        ann.holding(MEDIC);
        assertThat(roster(watch)).containsExactly(BEN, ANN + " as " + MEDIC);
    }
}
