package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.ALERT_IND;
import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.view.CallView;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.call.CallControl;
import org.callsign.ports.call.GroupSessions;
import org.callsign.ports.media.Talker;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;

class TemporaryGroupCallTest extends GroupScenario {
    private static final String MEDICS = "sip:medics@b.org";
    private static final String INCIDENT = "sip:incident@a.org";
    private static final String REGROUP = "  - {id: %s, constituents: [%s, %s]}\n".formatted(INCIDENT, FIRE, MEDICS);
    private static final McpttInfo AS_FIRE = McpttInfo.EMPTY.with(ASSOCIATED_GROUP_ID, GroupId.of(FIRE));
    private static final McpttInfo AS_MEDICS = McpttInfo.EMPTY.with(ASSOCIATED_GROUP_ID, GroupId.of(MEDICS));

    private static String groups(String keys) {
        return fire("members: [%s, %s]%s".formatted(ANN, AMY, keys))
                + "  - {id: %s, members: [%s, %s]%s}\n".formatted(MEDICS, BEN, BOB, keys);
    }

    private void affiliate(ServerLayout layout, String groups) {
        logOn(layout, site(groups));
        Stream.of(ann, amy).forEach(radio -> radio.affiliated(FIRE).answersAtOnce());
        Stream.of(ben, bob).forEach(radio -> radio.affiliated(MEDICS).answersAtOnce());
    }

    private List<String> merged() {
        return s.a.ask(
                GroupSessions.class,
                sessions -> sessions.of(GroupId.of(INCIDENT)).stream()
                        .flatMap(session -> session.constituents().stream())
                        .map(link -> link.group().toString())
                        .toList());
    }

    @InBothLayouts
    void aMembersCallReachesEveryConstituentAndEndsForAllOnTheHangTime(ServerLayout layout) {
        affiliate(layout, groups("") + REGROUP);
        assertThat(ben.dial(ben.groupCall(MEDICS)).outcome()).isEqualTo("403/148");
        assertThat(ann.dial(ann.groupCall(INCIDENT)).outcome()).isEqualTo("403");
        assertThat(ben.dial(ben.groupCall(INCIDENT, AS_FIRE)).outcome()).isEqualTo("403/119");

        ScriptedCallDialog call = ben.dial(ben.groupCall(INCIDENT, AS_MEDICS));

        assertThat(call.outcome()).isEqualTo("200/148");
        McpttInfo anns = ann.invited().invite().info();
        assertThat(anns.get(CALLING_GROUP_ID)).contains(GroupId.of(INCIDENT));
        assertThat(anns.get(ASSOCIATED_GROUP_ID)).contains(GroupId.of(FIRE));
        assertThat(anns.get(CALLING_USER_ID)).contains(ben.user());
        assertThat(merged()).containsExactly(MEDICS, FIRE);
        assertThat(participants(MEDICS)).containsExactly(BEN, BOB);
        bob.invited().hangUp();
        assertThat(call.up())
                .as("alone in its constituent, but not in the call")
                .isTrue();
        pass(31);
        assertThat(radios).flatMap(radio -> radio.dialogs).noneMatch(ScriptedCallDialog::up);
    }

    @InBothLayouts
    void addingATemporaryGroupMergesRunningCallsAndRemovingItSplitsThem(ServerLayout layout) {
        affiliate(layout, groups(""));
        ben.floor = ben.floor.withImplicitRequest(true);
        List<ScriptedCallDialog> calls = List.of(ann.dial(ann.groupCall(FIRE)), ben.dial(ben.groupCall(MEDICS)));

        s.edit(site(groups("") + REGROUP));

        assertThat(merged()).containsExactlyInAnyOrder(FIRE, MEDICS);
        String id = s.a.service(CallView.class).calls().stream()
                .filter(call -> call.group().equals(Optional.of(GroupId.of(INCIDENT))))
                .findFirst()
                .orElseThrow()
                .id();
        assertThat(s.a.<CallControl, Optional<Talker>>ask(CallControl.class, control -> control.talker(id))
                        .flatMap(Talker::user))
                .contains(ben.user());

        s.edit(site(groups("")));

        assertThat(merged()).isEmpty();
        assertThat(calls).allMatch(ScriptedCallDialog::up);
        assertThat(radios).allMatch(radio -> radio.dialogs.size() == 1);
    }

    @InBothLayouts
    void anEmergencyCallIsNotMerged(ServerLayout layout) {
        affiliate(layout, groups(""));
        ann.dial(ann.groupCall(FIRE));
        ScriptedCallDialog emergency = ben.dial(ben.groupCall(MEDICS, ScriptedCallClient.EMERGENCY));
        s.edit(site(groups("") + REGROUP));
        assertThat(merged()).isEmpty();
        assertThat(participants(FIRE)).hasSize(2);
        if (layout == ServerLayout.TWO_SERVERS) {
            assertThat(s.world.network.log)
                    .anyMatch(sent -> sent.message() instanceof SipResponse response
                            && response.has(McpttWarning.CONSTITUENT_IN_EMERGENCY));
        }

        emergency.reinvite(ScriptedCallClient.NO_EMERGENCY);
        pass(5);

        assertThat(merged()).hasSize(2);
    }

    @InBothLayouts
    void anEmergencyAndAnAlertReachEveryConstituent(ServerLayout layout) {
        affiliate(layout, groups("") + REGROUP);
        ScriptedCallDialog call = ben.dial(ben.groupCall(INCIDENT, AS_MEDICS));
        ScriptedCallDialog anns = ann.invited();
        ScriptedCallDialog bobs = bob.invited();

        assertThat(call.reinvite(ScriptedCallClient.EMERGENCY).outcome()).isEqualTo("200");
        assertThat(List.of(anns, bobs))
                .allMatch(callDialog -> callDialog.got("INVITE").size() == 1
                        && callDialog.last("INVITE").info().is(EMERGENCY_IND));
        assertThat(stateOf(INCIDENT)).isEqualTo(Urgency.EMERGENCY);

        assertThat(anns.reinvite(ScriptedCallClient.NO_EMERGENCY).outcome()).isEqualTo("200");
        assertThat(indicators(call.last("INVITE"))).containsExactly("emergency-ind=false");
        assertThat(stateOf(INCIDENT)).isEqualTo(Urgency.NORMAL);

        assertThat(ben.agent
                        .send(ben.message(INCIDENT, McpttInfo.EMPTY.with(ALERT_IND, true)))
                        .outcome())
                .isEqualTo("200");
        assertThat(List.of(ann.told(), bob.told())).allMatch(info -> info.is(ALERT_IND));
    }

    @InBothLayouts
    void chatConstituentsAreJoinedByTheirMembers(ServerLayout layout) {
        affiliate(
                layout,
                groups(", type: chat").replace(BOB + "]", "{id: " + BOB + ", deny: [join-handling]}]") + REGROUP);
        assertThat(ann.dial(ann.chatCall(INCIDENT, AS_FIRE)).outcome()).isEqualTo("200/148");
        assertThat(bob.dial(bob.chatCall(INCIDENT, AS_MEDICS)).outcome()).isEqualTo("403/106");
        pass(60);
        ben.dial(ben.chatCall(INCIDENT, AS_MEDICS));

        assertThat(merged()).hasSize(2);
        assertThat(amy.wasInvited()).isFalse();
    }

    @InBothLayouts
    void twoConstituentsThatCallAtOnceEndUpInOneCall(ServerLayout layout) {
        affiliate(layout, groups("") + REGROUP);
        ScriptedCallDialog anns = ann.post(ann.groupCall(INCIDENT, AS_FIRE));
        ScriptedCallDialog bens = ben.dial(ben.groupCall(INCIDENT, AS_MEDICS));

        assertThat(merged()).hasSize(2);
        assertThat(List.of(anns, bens, amy.invited(), bob.invited())).allMatch(ScriptedCallDialog::up);
    }

    @Test
    void aConstituentRunsTheCallAloneIfTheTemporaryGroupCannotBeReached() {
        affiliate(ServerLayout.TWO_SERVERS, groups(", hang-timer: 5m") + REGROUP);
        s.world.network.blocked = sent -> sent.to().equals(s.a.address);
        ScriptedCallDialog call = ben.dial(ben.groupCall(INCIDENT, AS_MEDICS));
        pass(33);
        assertThat(call.outcome()).isEqualTo("200");

        s.world.network.blocked = sent -> false;
        pass(10);

        assertThat(merged()).hasSize(2);
    }
}
