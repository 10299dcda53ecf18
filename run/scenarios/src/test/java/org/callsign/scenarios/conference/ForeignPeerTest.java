package org.callsign.scenarios.conference;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.BodyPart;
import org.callsign.codec.ConferenceInfo;
import org.callsign.codec.MalformedBodyException;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.ports.call.GroupSessions;
import org.callsign.scenarios.ReceivedRequest;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.call.ScriptedCallClient;
import org.callsign.scenarios.call.ScriptedCallDialog;
import org.callsign.sip.Dialog;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What another make of server is sent, and what it may send: the mismatches within TS 24.379 10.1.3. */
class ForeignPeerTest extends RosterScenario {
    private static final Uri THEIR_SESSION = Uri.of("sip:controlling@b.org;gr=77");

    private ScriptedCallClient peer;
    private ScriptedCallClient ann;
    private Dialog notifying;

    /** Ann is in a call in which the peer plays the controlling or a non-controlling function. */
    private void call(String site, String group, McpttInfo info) {
        s = new Scenario(ServerLayout.SCRIPTED_PEER, site);
        peer = new ScriptedCallClient(s.peer);
        radios.add(peer);
        peer.onInvitation = callDialog -> callDialog.post(peer.ok().with("Contact", "<" + THEIR_SESSION + ">;isfocus"));
        ann = radio(ANN, POLICE);
        assertThat(ann.dial(ann.groupCall(group, info)).outcome()).startsWith("200");
    }

    private void temporaryCall(String group) {
        call(
                SITE + "  - {id: " + group + ", constituents: [sip:police@a.org, sip:fire@b.org]}\n",
                group,
                McpttInfo.EMPTY.with(McpttInfo.ASSOCIATED_GROUP_ID, GroupId.of(POLICE)));
    }

    private SipRequest acceptSubscription() {
        ReceivedRequest subscribe = s.peer.next("SUBSCRIBE");
        subscribe.respond(SipResponse.OK.with("Expires", ScriptedClient.MAX));
        notifying = subscribe.dialog();
        return subscribe.request;
    }

    private static List<ConferenceInfo.User> users(String... ids) {
        return Stream.of(ids)
                .map(id -> ConferenceInfo.User.of(UserId.of(id), ConferenceInfo.Status.CONNECTED, Optional.empty()))
                .toList();
    }

    private void notify(String state, BodyPart... parts) {
        notifying = notifying.next();
        SipRequest notify =
                notifying.request("NOTIFY").with("Event", "conference").with("Subscription-State", state);
        assertThat(s.peer.send(notify.with(Body.of(parts))).outcome()).isEqualTo("200");
    }

    private void report(long version, String... ids) {
        notify("active", ConferenceInfo.full(GroupId.of(FIRE), version, users(ids)));
    }

    private static void assertIsInTheStandardsForm(SipRequest subscribe, String psi) {
        assertThat(Stream.of("Expires", "Accept", "P-Preferred-Service", "P-Asserted-Service", "P-Asserted-Identity")
                        .map(name -> header(subscribe, name)))
                .containsExactly(
                        "4294967295", ConferenceInfo.MEDIA_TYPE, McpttHeaders.ICSI, McpttHeaders.ICSI, "<" + psi + ">");
        assertThat(subscribe.headers().only("Accept-Contact")).isEqualTo(McpttHeaders.ACCEPT_CONTACT);
    }

    private static McpttInfo asFunction(String group, String own) {
        return about(group)
                .with(McpttInfo.CALLING_GROUP_ID, GroupId.of(own))
                .with(McpttInfo.CALLING_USER_ID, UserId.of(own));
    }

    @Test
    void theParticipatingFunctionMapsTheIdentityAndNamesTheUser() {
        call(SITE, FIRE, McpttInfo.EMPTY);
        ScriptedSubscription subscription =
                ann.agent.watch(subscribe(ann.agent, callDialog(ann).session(), asFunction(FIRE, AMY)));

        SipRequest subscribe = acceptSubscription();
        assertThat(subscribe.uri()).hasToString(THEIR_SESSION.toString());
        assertThat(subscribe.info()).isEqualTo(about(FIRE).with(McpttInfo.CALLING_USER_ID, UserId.of(ANN)));
        assertIsInTheStandardsForm(subscribe, "sip:participating@a.org");
        assertThat(callDialog(ann).session().parameter("gr")).isPresent().isNotEqualTo(THEIR_SESSION.parameter("gr"));

        report(1, ANN, BEN);
        assertThat(roster(subscription)).containsExactly(ANN, BEN);
        notify("terminated;reason=noresource");
        assertThat(subscription.state()).isEqualTo("terminated;reason=noresource");
    }

    @Test
    void aPartialDocumentIsAppliedUnlessOneBeforeItWasMissed() {
        call(SITE, FIRE, McpttInfo.EMPTY);
        ScriptedSubscription subscription = watch(ann, FIRE);
        acceptSubscription();
        report(7, ANN);

        notify("active", ConferenceInfo.partial(GroupId.of(FIRE), 8, users(BEN)));
        notify("active", ConferenceInfo.partial(GroupId.of(FIRE), 10, users(BOB)));
        assertThat(roster(subscription)).containsExactly(ANN, BEN);

        s.peer.next("SUBSCRIBE").respond(SipResponse.OK.with("Expires", ScriptedClient.MAX));
        report(11, ANN, BOB);
        assertThat(roster(subscription)).containsExactly(ANN, BOB);
        notify("terminated;reason=noresource");
    }

    @Test
    void aRosterThatThePeerSendsWholeIsCutToFitTheClientsTransport() {
        call(SITE, FIRE, McpttInfo.EMPTY);
        ScriptedSubscription subscription = watch(ann, FIRE);
        acceptSubscription();
        String[] crowd =
                IntStream.range(0, 1000).mapToObj(i -> "sip:u" + i + "@b.org").toArray(String[]::new);

        report(1, crowd);

        assertThat(roster(subscription)).containsExactly(crowd);
        assertThat(subscription.notifies())
                .allSatisfy(notify -> assertThat(notify.body().write().length()).isLessThan(60_000));
        notify("terminated;reason=noresource");
    }

    @Test
    void theControllingFunctionSubscribesAtThePsiAndTellsAConstituentOnlyOfOthers() {
        temporaryCall("sip:incident@a.org");
        ScriptedSubscription anns = watch(ann, POLICE);

        SipRequest subscribe = acceptSubscription();
        assertThat(subscribe.uri()).hasToString("sip:controlling@b.org");
        assertThat(subscribe.info()).isEqualTo(asFunction(FIRE, "sip:incident@a.org"));
        assertIsInTheStandardsForm(subscribe, "sip:controlling@a.org");
        report(1, BEN, BOB);
        McpttInfo byGroupAlone = about("sip:incident@a.org").with(McpttInfo.CALLING_GROUP_ID, GroupId.of(FIRE));
        ScriptedSubscription theirs =
                s.peer.watch(subscribe(s.peer, callDialog(peer).session(), byGroupAlone));

        assertThat(roster(anns)).containsExactly(ANN, BEN, BOB);
        assertThat(roster(theirs)).containsExactly(ANN);
        assertThat(theirs.last().info())
                .isEqualTo(about(FIRE).with(McpttInfo.CALLING_GROUP_ID, GroupId.of("sip:incident@a.org")));
    }

    @Test
    void theNonControllingFunctionSubscribesAtTheSessionAndSendsNothingBack() {
        temporaryCall("sip:incident@b.org");
        ScriptedSubscription anns = watch(ann, POLICE);
        SipRequest subscribe = acceptSubscription();
        assertThat(subscribe.uri()).hasToString(THEIR_SESSION.toString());
        assertThat(subscribe.info()).isEqualTo(asFunction("sip:incident@b.org", POLICE));
        assertIsInTheStandardsForm(subscribe, "sip:controlling@a.org");
        McpttInfo byUserAlone = about(POLICE).with(McpttInfo.CALLING_USER_ID, UserId.of("sip:incident@b.org"));
        ScriptedSubscription theirs = s.peer.watch(subscribe(s.peer, s.a.site().controlling(), byUserAlone));

        report(1, BEN, ANN);

        assertThat(roster(anns)).containsExactly(ANN, BEN);
        assertThat(theirs.notifies()).hasSize(1);
        assertThat(roster(theirs)).containsExactly(ANN);
        anns.refresh(0);
        assertThat(s.peer.next("SUBSCRIBE").request.expires()).hasValue(0);
    }

    @Test
    void theNonControllingFunctionAnswersAtItsSessionTooButOnlyThoseInTheCall() {
        temporaryCall("sip:incident@b.org");
        Uri session = callDialog(peer).session();
        Function<McpttInfo, String> outcome =
                info -> s.peer.send(subscribe(s.peer, session, info)).outcome();

        assertThat(outcome.apply(asFunction(POLICE, "sip:incident@b.org"))).isEqualTo("200");
        assertThat(outcome.apply(asFunction(POLICE, FIRE))).isEqualTo("403/138");
        assertThat(outcome.apply(asFunction(POLICE, ANN)))
                .as("a user that the peer does not serve")
                .isEqualTo("403/138");
        assertThat(outcome.apply(about(POLICE))).isEqualTo("403/138");
        assertThat(s.peer.send(subscribe(s.peer, s.a.site().controlling(), asFunction(TALK, "sip:incident@b.org")))
                        .outcome())
                .isEqualTo("404/137");
    }

    @Test
    void aFunctionMayNameTheServiceInEitherHeader() {
        temporaryCall("sip:incident@b.org");

        for (String header : List.of("P-Preferred-Service", "P-Asserted-Service")) {
            SipRequest plain = subscribe(s.peer, callDialog(peer).session(), asFunction(POLICE, "sip:incident@b.org"));
            SipRequest bare = new SipRequest(
                    "SUBSCRIBE", plain.uri(), plain.headers().without("P-Preferred-Service"), plain.body());
            assertThat(s.peer.send(bare.with(header, McpttHeaders.ICSI)).outcome())
                    .isEqualTo("200");
        }
    }

    @Test
    void aSilentFunctionDelaysTheFirstRosterByASecond() {
        temporaryCall("sip:incident@b.org");

        ScriptedSubscription subscription = watch(ann, POLICE);
        pass(1);

        assertThat(roster(subscription)).containsExactly(ANN);
    }

    /** Amy answers an invitation from the peer's function, which gives this session identity. */
    private ScriptedCallDialog inviteAmy(ScriptedCallClient amy, String token) {
        McpttInfo info = about(AMY)
                .with(McpttInfo.SESSION_TYPE, SessionType.PREARRANGED)
                .with(McpttInfo.CALLING_USER_ID, UserId.of(BEN))
                .with(McpttInfo.CALLING_GROUP_ID, GroupId.of(FIRE));
        peer.dial(s.peer.request("INVITE", s.a.site().participating())
                .with("Contact", "<sip:controlling@b.org;gr=" + token + ">;isfocus")
                .with(Body.of(peer.sdp(), info)));
        return amy.invited().answer();
    }

    @ParameterizedTest
    @ValueSource(strings = {"sip:incident@a.org", "sip:incident@b.org"})
    void ourOwnUserIsListedOnlyWhileInTheCallWhateverThePeerSays(String incident) {
        temporaryCall(incident);
        ScriptedCallClient amy = radio(AMY, POLICE);
        amy.invited().answer();
        ScriptedSubscription anns = watch(ann, POLICE);
        acceptSubscription();
        report(1, BEN, ANN, AMY);
        assertThat(roster(anns)).containsExactly(ANN, AMY, BEN);

        callDialog(amy).hangUp();
        assertThat(roster(anns)).containsExactly(ANN, BEN);
        report(2, BEN, BOB, ANN, AMY);
        assertThat(roster(anns)).containsExactly(ANN, BEN, BOB);

        inviteAmy(amy, "1");
        report(3, BEN, ANN, AMY);
        assertThat(roster(anns)).as("now through the peer's group").containsExactly(ANN, BEN, AMY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sip:incident@a.org", "sip:incident@b.org"})
    void aUserOfAThirdServerThatIsNoPeerIsListedAsThePeerSays(String incident) {
        temporaryCall(incident);
        ScriptedSubscription anns = watch(ann, POLICE);
        acceptSubscription();

        report(1, BEN, "sip:carl@c.org");
        assertThat(roster(anns)).containsExactly(ANN, BEN, "sip:carl@c.org");

        report(2, BEN);
        assertThat(roster(anns)).containsExactly(ANN, BEN);
    }

    @Test
    void aPeersUserWhoLeavesOurGroupIsNotEchoedBack() {
        temporaryCall("sip:incident@a.org");
        s.edit(SITE.replace("police@a.org, members: [", "police@a.org, members: [" + BOB + ", ")
                + "  - {id: sip:incident@a.org, constituents: [sip:police@a.org, sip:fire@b.org]}\n");
        McpttInfo info = about("sip:incident@a.org")
                .with(McpttInfo.SESSION_TYPE, SessionType.PREARRANGED)
                .with(McpttInfo.ASSOCIATED_GROUP_ID, GroupId.of(POLICE))
                .with(McpttInfo.CALLING_USER_ID, UserId.of(BOB))
                .with(McpttInfo.CLIENT_ID, new ClientId("urn:uuid:bob"))
                .with(McpttInfo.IMMINENT_PERIL_IND, true);
        ScriptedCallDialog bobs = peer.dial(s.peer.request("INVITE", s.a.site().controlling())
                .plus(McpttHeaders.ACCEPT_CONTACT)
                .with(Body.of(peer.sdp(), info)));
        assertThat(bobs.outcome()).startsWith("200");
        ScriptedSubscription anns = watch(ann, POLICE);
        acceptSubscription();
        report(1, BEN, ANN, BOB);
        assertThat(roster(anns)).containsExactly(ANN, BOB, BEN);

        bobs.hangUp();
        report(2, BEN, ANN, BOB);
        assertThat(roster(anns)).containsExactly(ANN, BEN);

        report(3, BEN, ANN);
        report(4, BEN, ANN, BOB);
        assertThat(roster(anns)).as("now through the peer's group").containsExactly(ANN, BEN, BOB);
    }

    @Test
    void eachClientKeepsTheSessionIdentityThatThePeerGaveIt() {
        call(SITE, FIRE, McpttInfo.EMPTY);
        ScriptedCallClient amy = radio(AMY);
        ScriptedCallDialog first = inviteAmy(amy, "first");
        first.hangUp();
        inviteAmy(amy, "second");
        s.a.restart();

        watch(ann, FIRE);
        assertThat(acceptSubscription().uri()).hasToString(THEIR_SESSION.toString());
        assertThat(amy.dial(amy.rejoin(first.session(), amy.groupCall(FIRE))).outcome())
                .isEqualTo("200");
        assertThat(callDialog(peer).invite().uri()).hasToString("sip:controlling@b.org;gr=first");
        notify("terminated;reason=noresource");
    }

    @Test
    void aUserHoldsEightIdentitiesOfAGroup() {
        call(SITE, FIRE, McpttInfo.EMPTY);
        ScriptedCallClient amy = radio(AMY);
        IntStream.range(0, 9).forEach(token -> inviteAmy(amy, "t" + token).hangUp());

        assertThat(Stream.of(amy.dialogs.get(0), amy.dialogs.get(1), callDialog(ann)))
                .map(callDialog -> s.a.<GroupSessions, Boolean>ask(
                        GroupSessions.class,
                        calls -> calls.mapped(callDialog.session()).isPresent()))
                .containsExactly(false, true, true);
    }

    @Test
    void aSubscriberAtThePsiIsGivenTheIdentityThatTheCallHas() {
        temporaryCall("sip:incident@b.org");

        SentRequest subscribe =
                s.peer.send(subscribe(s.peer, s.a.site().controlling(), asFunction(POLICE, "sip:incident@b.org")));

        assertThat(subscribe.response().uriIn("Contact").orElseThrow())
                .hasToString(callDialog(peer).session().toString());
    }

    @Test
    void theParticipatingFunctionCopiesWhatItDoesNotRead() throws MalformedBodyException {
        call(SITE, FIRE, McpttInfo.EMPTY);
        ScriptedSubscription subscription = watch(ann, FIRE);
        acceptSubscription();
        McpttInfo info = about(ANN).with(McpttInfo.CALLING_GROUP_ID, GroupId.of(TALK));
        String document = """
        <conference-info entity="sip:talk@b.org" version="1"><conference-state><locked>%s</locked></conference-state>
        <users><user entity="sip:ben@b.org"><display-text>Ben</display-text></user></users></conference-info>""";

        for (boolean locked : List.of(false, true)) {
            notify(
                    "active",
                    info,
                    Body.read(
                                    ConferenceInfo.MEDIA_TYPE,
                                    document.formatted(locked).getBytes(StandardCharsets.UTF_8))
                            .parts()
                            .get(0));

            assertThat(subscription.last().info()).isEqualTo(info);
            assertThat(new String(subscription.last().body().write().content(), StandardCharsets.UTF_8))
                    .contains(
                            "entity=\"sip:talk@b.org\"",
                            "<locked>" + locked + "</locked>",
                            "<display-text>Ben</display-text>");
        }
        notify("terminated;reason=noresource");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rejected", "noresource"})
    void aCrossSubscriptionThatThePeerEndsForGoodIsNotMadeAgain(String reason) {
        temporaryCall("sip:incident@b.org");
        ScriptedSubscription subscription = watch(ann, POLICE);
        acceptSubscription();
        report(1, BEN);

        notify("terminated;reason=" + reason);
        pass(300);

        assertThat(s.peer.take("SUBSCRIBE")).isEmpty();
        assertThat(roster(subscription)).containsExactly(ANN);
    }

    @Test
    void aRefusedCrossSubscriptionIsRepeatedOnlyWhileItMayHaveOvertakenThe200() {
        temporaryCall("sip:incident@b.org");
        s.peer.on("SUBSCRIBE", subscribe -> subscribe.post(SipResponse.FORBIDDEN));
        watch(ann, POLICE);

        pass(32);
        assertThat(s.peer.take("SUBSCRIBE")).hasSize(6);
        pass(300);
        assertThat(s.peer.take("SUBSCRIBE")).isEmpty();
    }
}
