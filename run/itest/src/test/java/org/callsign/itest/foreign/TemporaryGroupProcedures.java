package org.callsign.itest.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.itest.foreign.ForeignBody.callingGroup;
import static org.callsign.itest.foreign.ForeignBody.callingUser;
import static org.callsign.itest.foreign.ForeignBody.connected;
import static org.callsign.itest.foreign.ForeignBody.deleted;
import static org.callsign.itest.foreign.ForeignBody.info;
import static org.callsign.itest.foreign.ForeignBody.roster;
import static org.callsign.itest.foreign.ForeignBody.target;
import static org.callsign.itest.foreign.ForeignBody.uri;

import org.junit.jupiter.api.Test;

/**
 * The roster between a controlling and a non-controlling function (10.1.3.4, 10.1.3.5). Callsign controls the incident
 * group, made of its fire group and the peer's medics. The peer controls the flood group, with Callsign's police in it.
 */
abstract class TemporaryGroupProcedures extends ForeignProcedures {
    private final String incident = north("incident");
    private final String fire = north("fire");
    private final String medics = south("medics");
    private final String flood = south("flood");
    private final String police = north("police");

    /** A call that Ann, Ben and the peer's function are in. */
    private record Legs(ForeignDialog ann, ForeignDialog ben, ForeignDialog function) {}

    TemporaryGroupProcedures(ForeignNetwork network) {
        super(network);
    }

    /** 10.1.3.4.3 and 10.1.3.4.4. */
    @Test
    void theControllingFunctionMergesAConstituentsRoster() {
        Legs call = callIncident();
        ForeignRoster roster = followAsAnn(call, incident);
        ForeignDialog notifier = acceptSubscription(medics, incident);
        ForeignMessage subscribe = notifier.initial();
        assertThat(subscribe.requestUri()).isEqualTo(SOUTH_CF);
        assertThat(subscribe.header("P-Asserted-Identity"))
                .isEqualTo(call.function().initial().header("P-Asserted-Identity"));
        assertThat(subscribe.header("P-Preferred-Service")).isEqualTo(ICSI);
        assertThat(subscribe.header("Accept-Contact")).contains("+g.3gpp.mcptt;require;explicit");

        assertMerges(call, roster, notifier, info(target(incident), callingGroup(medics)), medics);
    }

    /** The first trigger of 10.1.3.4.3. */
    @Test
    void aConstituentThatAnswersAfterTheFirstSubscriptionIsSubscribedToo() {
        Legs call = ringIncident();
        followAsAnn(call, incident).await(ann, ben);
        call.function().answer(peer.sdp(), info(uri("mcptt-called-party-id", medics)));
        assertThat(acceptSubscription(medics, incident).initial().requestUri()).isEqualTo(SOUTH_CF);
    }

    /** 10.1.3.5.3 and 10.1.3.5.4. */
    @Test
    void theNonControllingFunctionMergesTheControllingFunctionsRoster() {
        Legs call = invitePolice();
        ForeignRoster roster = followAsAnn(call, police);
        ForeignDialog notifier = acceptSubscription(flood, police);
        ForeignMessage subscribe = notifier.initial();
        assertThat(subscribe.requestUri()).isEqualTo(call.function().session());
        assertThat(subscribe.header("P-Asserted-Service")).isEqualTo(ICSI);
        assertThat(subscribe.header("Accept-Contact")).contains(ICSI_TAG + ";require;explicit");

        assertMerges(call, roster, notifier, info(target(police), callingGroup(flood)), flood);
    }

    /** 10.1.3.4.1, for the SUBSCRIBE of 10.1.3.5.3. */
    @Test
    void theControllingFunctionNotifiesAConstituent() {
        Legs call = callIncident();
        ForeignRoster roster = new ForeignRoster(fromControlling(call.function().remoteTarget())
                .succeed("SUBSCRIBE", SERVICE + CONFERENCE + MAX, info(target(incident), callingGroup(medics))));
        ForeignDialog notifier = acceptSubscription(medics, incident);
        notifier.succeed(
                "NOTIFY", ROSTER_NOTIFY, info(target(incident), callingGroup(medics)), roster(medics, "full", 0));
        ForeignMessage notify = roster.await(ann, ben);
        assertThat(notify.info("mcptt-request-uri")).isEqualTo(medics);
        assertThat(notify.info("mcptt-calling-group-id")).isEqualTo(incident);
        call.ben().succeed("BYE", "");
        roster.await(ann);
    }

    /** 10.1.3.5.1 and 10.1.3.5.2, for the SUBSCRIBE of 10.1.3.4.3, which goes to the PSI and asserts no service. */
    @Test
    void theNonControllingFunctionNotifiesTheControllingFunction() {
        Legs call = invitePolice();
        String headers = "P-Preferred-Service: " + ICSI + "\na: *;+g.3gpp.mcptt;require;explicit\n" + CONFERENCE + MAX;
        ForeignRoster roster = new ForeignRoster(
                fromControlling(NORTH_CF).succeed("SUBSCRIBE", headers, info(target(police), callingGroup(flood))));
        ForeignMessage notify = roster.await(ann, ben);
        assertThat(roster.subscription().remoteTarget())
                .isEqualTo(call.function().remoteTarget());
        assertThat(notify.info("mcptt-request-uri")).isEqualTo(flood);
        assertThat(notify.info("mcptt-calling-group-id")).isEqualTo(police);
        call.ben().succeed("BYE", "");
        roster.await(ann);
    }

    /** 6.3.4.1.4 lists no Accept-Contact for this INVITE. */
    @Test
    void aConstituentStartsTheCall() {
        affiliate(ann, fire);
        ForeignBody info = info(sessionType("prearranged"), target(incident), callingUser(sam), callingGroup(medics));
        ForeignDialog function =
                fromControlling(NORTH_CF).asFocus().send("INVITE", SERVICE + "k: timer", peer.sdp(), info);
        ForeignMessage invite = core.accept("INVITE", ann).answer(core.sdp()).initial();
        assertThat(invite.info("mcptt-calling-group-id")).isEqualTo(incident);
        assertThat(function.expect("200").header("Contact")).contains(";gr", "isfocus");
    }

    /** The peer lists Callsign's users too, as 6.3.3.4 and 6.3.4.3 demand, and is late to drop one who has left. */
    private void assertMerges(Legs call, ForeignRoster roster, ForeignDialog notifier, ForeignBody info, String group) {
        ForeignBody all = roster(group, "full", 0, connected(ann), connected(ben), connected(sam, pilot));
        notifier.succeed("NOTIFY", ROSTER_NOTIFY, info, all);
        roster.await(ann, ben, sam + " as " + pilot);

        call.ben().succeed("BYE", "");
        roster.await(ann, sam + " as " + pilot);
        notifier.succeed("NOTIFY", ROSTER_NOTIFY, info, roster(group, "partial", 1, connected(sue), deleted(ann)));
        roster.await(ann, sam + " as " + pilot, sue);

        String suesDevice = """
                <user entity='%1$s' state='partial'>
                  <endpoint entity='%1$s;device=1' state='partial'><status>disconnected</status></endpoint>
                </user>""".formatted(sue);
        String samsName = "<user entity='" + sam + "' state='partial'><display-text>Sam</display-text></user>";
        notifier.succeed("NOTIFY", ROSTER_NOTIFY, info, roster(group, "partial", 2, samsName, suesDevice));
        roster.await(ann, sam + " as " + pilot);

        roster.subscription().succeed("SUBSCRIBE", "o: conference\nExpires: 0");
        assertThat(notifier.next("SUBSCRIBE").header("Expires")).isEqualTo("0");
    }

    private Legs callIncident() {
        Legs call = ringIncident();
        call.function().answer(peer.sdp(), info(uri("mcptt-called-party-id", medics)));
        return call;
    }

    /** Ann and Ben are in the call, and the peer has sent only 183. */
    private Legs ringIncident() {
        affiliate(ann, fire);
        affiliate(ben, fire);
        ForeignBody info =
                info(sessionType("prearranged"), target(incident), uri("associated-group-id", fire), clientId(ann));
        ForeignDialog anns = fromClient(ann, NORTH_PF).send("INVITE", CALL, core.sdp(), info);
        ForeignDialog function = peer.accept("INVITE", medics).asFocus();
        assertThat(function.initial().info("mcptt-calling-group-id")).isEqualTo(incident);
        function.respond(183, "");
        anns.expect("200/148");
        return new Legs(anns, core.accept("INVITE", ben).answer(core.sdp()), function);
    }

    private Legs invitePolice() {
        affiliate(ann, police);
        affiliate(ben, police);
        ForeignBody info = info(sessionType("prearranged"), target(police), callingUser(sam), callingGroup(flood));
        ForeignDialog function = fromControlling(NORTH_CF).asFocus().send("INVITE", CALL, peer.sdp(), info);
        ForeignDialog anns = core.accept("INVITE", ann).answer(core.sdp());
        assertThat(function.expect("200").info("mcptt-called-party-id")).isEqualTo(police);
        return new Legs(anns, core.accept("INVITE", ben).answer(core.sdp()), function);
    }

    private void affiliate(String user, String group) {
        awaitStatus(askToAffiliate(user, group), "affiliated");
    }

    private ForeignRoster followAsAnn(Legs call, String group) {
        return new ForeignRoster(fromClient(ann, call.ann().remoteTarget())
                .succeed("SUBSCRIBE", SERVICE + CONFERENCE + MAX, info(target(group))));
    }

    private ForeignDialog acceptSubscription(String peersGroup, String ourGroup) {
        ForeignDialog notifier = peer.accept("SUBSCRIBE", peersGroup).respond(200, "Expires: " + MAX);
        ForeignMessage subscribe = notifier.initial();
        assertThat(subscribe.header("Event")).isEqualTo("conference");
        assertThat(subscribe.header("Expires")).isEqualTo(MAX);
        assertThat(subscribe.header("Accept")).contains("application/conference-info+xml");
        assertThat(subscribe.info("mcptt-calling-group-id")).isEqualTo(ourGroup);
        return notifier;
    }
}
