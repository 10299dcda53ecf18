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
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.call.ScriptedCallClient;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;

/** TS 24.379 10.1.3.3, 10.1.3.4 and 6.3.3.4: what a subscriber is told, and when that ends. */
class RosterSubscriptionTest extends RosterScenario {
    private ScriptedCallClient ann;
    private ScriptedCallClient ben;

    private ScriptedSubscription annWatches(ServerLayout layout) {
        s = new Scenario(layout, SITE);
        ben = talking(BEN);
        ann = talking(ANN);
        return watch(ann, TALK);
    }

    @InBothLayouts
    void theAnswerAndTheNotifyShowTheClientOnlyTheIdentityThatItKnows(ServerLayout layout) {
        ScriptedSubscription subscription = annWatches(layout);

        assertThat(subscription.outcome()).isEqualTo("200");
        assertThat(subscription.exchange.header("Expires")).isEqualTo("4294967295");
        assertThat(List.<SipMessage>of(subscription.exchange.response(), subscription.last()))
                .allSatisfy(message -> assertThat(message.uriIn("Contact").orElseThrow())
                        .hasToString(callDialog(ann).session().toString()));
        assertThat(subscription.last().uri())
                .isEqualTo(subscription.exchange.request.uriIn("Contact").orElseThrow());
    }

    @InBothLayouts
    void theNotifyHasTheStandardsHeadersAndBothBodies(ServerLayout layout) {
        SipRequest notify = annWatches(layout).last();

        assertThat(notify.uriIn("P-Asserted-Identity")).hasValue(s.b.site().controlling());
        assertThat(Stream.of("Event", "Expires", "P-Preferred-Service", "P-Asserted-Service")
                        .map(name -> header(notify, name)))
                .containsExactly("conference", "3600", McpttHeaders.ICSI, McpttHeaders.ICSI);
        assertThat(header(notify, "Subscription-State")).matches("active;expires=429496729\\d");
        assertThat(notify.info()).isEqualTo(about(ANN).with(McpttInfo.CALLING_GROUP_ID, GroupId.of(TALK)));
        assertThat(notify.body().write().contentType()).startsWith("multipart/mixed");
        assertThat(new String(notify.body().write().content(), UTF_8))
                .contains("Content-Type: application/conference-info+xml", "entity=\"" + TALK + "\"", "state=\"full\"")
                .contains("<endpoint entity=\"" + BEN + "\"", "<status>connected</status>");
    }

    @InBothLayouts
    void everySubscriberHearsOfEachJoinAndLeaveInAFullDocumentOfTheNextVersion(ServerLayout layout) {
        ScriptedSubscription subscription = annWatches(layout);
        assertThat(roster(subscription)).containsExactly(BEN, ANN);
        ScriptedSubscription bens = watch(ben, TALK);

        ScriptedCallClient amy = talking(AMY);
        assertThat(roster(subscription)).containsExactly(BEN, ANN, AMY).isEqualTo(roster(bens));
        callDialog(amy).hangUp();
        assertThat(roster(subscription)).containsExactly(BEN, ANN).isEqualTo(roster(bens));

        assertThat(documents(bens)).extracting(ConferenceInfo::version).containsExactly(1L, 2L, 3L);
        assertThat(documents(subscription)).extracting(ConferenceInfo::state).containsOnly(ConferenceInfo.State.FULL);
        assertThat(bens.last().info().get(McpttInfo.REQUEST_URI)).hasValue(Uri.of(BEN));
    }

    @Test
    void theControllingFunctionNotifiesAllWhenItAcceptsASubscription() {
        ScriptedSubscription subscription = annWatches(ServerLayout.ONE_SERVER);

        assertThat(watch(ben, TALK).notifies()).hasSize(1);
        assertThat(subscription.notifies()).hasSize(2);
    }

    @InBothLayouts
    void aUserOnTwoClientsIsOneUserUntilBothHaveLeft(ServerLayout layout) {
        ScriptedSubscription subscription = annWatches(layout);
        ScriptedCallClient amy = talking(AMY);
        ScriptedCallClient again = talking(AMY);

        callDialog(amy).hangUp();
        assertThat(roster(subscription)).containsExactly(BEN, ANN, AMY);
        callDialog(again).hangUp();
        assertThat(roster(subscription)).containsExactly(BEN, ANN);
    }

    @InBothLayouts
    void aFetchGetsOneNotifyAndLeavesNothing(ServerLayout layout) {
        s = new Scenario(layout, SITE);
        talking(BEN);
        ScriptedSubscription fetch = fetch(talking(ANN), TALK);
        talking(AMY);

        assertThat(fetch.exchange.header("Expires")).isEqualTo("0");
        assertThat(fetch.notifies()).hasSize(1);
        assertThat(fetch.state()).isEqualTo("terminated;reason=timeout");
        assertThat(roster(fetch)).containsExactly(BEN, ANN);
        assertThat(storedSubscriptions()).isEmpty();
    }

    @InBothLayouts
    void aSubscriptionLastsAsLongAsAskedAndCanBeRefreshedOrEnded(ServerLayout layout) {
        ScriptedSubscription subscription = annWatches(layout);
        ScriptedSubscription brief = ann.agent.watch(subscribe(ann, TALK).with("Expires", "10"));
        assertThat(brief.exchange.header("Expires")).isEqualTo("10");
        pass(8);
        assertThat(brief.refresh(10).outcome()).isEqualTo("200");
        pass(8);
        assertThat(brief.state()).isEqualTo("active");
        pass(3);
        assertThat(brief.state()).isEqualTo("terminated;reason=timeout");

        assertThat(subscription.refresh(0).outcome()).isEqualTo("200");
        assertThat(subscription.state()).isEqualTo("terminated;reason=timeout");
        assertThat(storedSubscriptions()).isEmpty();
        assertThat(subscription.refresh(60).outcome()).isEqualTo("481");
    }

    @InBothLayouts
    void aQuietCallSendsItsSubscriberNothing(ServerLayout layout) {
        ScriptedSubscription subscription = annWatches(layout);

        pass(50);

        assertThat(documents(subscription)).hasSize(1);
    }

    @InBothLayouts
    void leavingTheCallEndsThatUsersSubscriptionAlone(ServerLayout layout) {
        ScriptedSubscription subscription = annWatches(layout);
        talking(BOB);
        ScriptedSubscription bens = watch(ben, TALK);

        callDialog(ann).hangUp();

        assertThat(subscription.state()).isEqualTo("terminated;reason=noresource");
        assertThat(subscription.last().body().isEmpty()).isTrue();
        assertThat(roster(bens)).containsExactly(BEN, BOB);
    }

    @InBothLayouts
    void theEndOfTheCallEndsEverySubscription(ServerLayout layout) {
        List<ScriptedSubscription> watches = List.of(annWatches(layout), watch(ben, TALK));
        String call = s.b.service(CallView.class).calls().get(0).id();

        s.b.ask(CallControl.class, control -> control.end(call));
        s.settle();

        assertThat(watches).extracting(ScriptedSubscription::state).containsOnly("terminated;reason=noresource");
        assertThat(storedSubscriptions()).isEmpty();
    }

    @InBothLayouts
    void showsTheBoundAliasAndFollowsItsChanges(ServerLayout layout) {
        ScriptedSubscription subscription = annWatches(layout);
        ann.holding(MEDIC);

        assertThat(ann.agent.send(ann.phone().binding(true, MEDIC, TALK)).outcome())
                .isEqualTo("200");
        assertThat(roster(subscription)).containsExactly(BEN, ANN + " as " + MEDIC);
        assertThat(new String(subscription.last().body().write().content(), UTF_8))
                .contains("<mcpttConfInfo:functional-alias>" + MEDIC + "<", "urn:3gpp:ns:mcpttConfInfo:1.0");

        ann.holding();
        assertThat(roster(subscription)).containsExactly(BEN, ANN);
    }

    @InBothLayouts
    void theAliasOfTheInviteOverridesTheBoundOneWhileItIsActive(ServerLayout layout) {
        s = new Scenario(layout, SITE);
        ScriptedSubscription subscription = watch(talking(BEN), TALK);
        ann = radio(ANN, TALK).holding(MEDIC, CHIEF);
        ann.agent.send(ann.phone().binding(true, MEDIC, TALK));

        ann.dial(ann.chatCall(TALK, McpttInfo.EMPTY.with(McpttInfo.FUNCTIONAL_ALIAS_URI, AliasId.of(CHIEF))));
        assertThat(roster(subscription)).containsExactly(BEN, ANN + " as " + CHIEF);

        ann.holding(MEDIC);
        assertThat(roster(subscription)).containsExactly(BEN, ANN + " as " + MEDIC);
    }
}
