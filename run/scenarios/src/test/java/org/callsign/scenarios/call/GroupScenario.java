package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.call.CallControl;
import org.callsign.ports.call.GroupSessions;
import org.callsign.scenarios.ServerLayout;

/** A group owned by {@code a.org}, of which all four users are members. */
abstract class GroupScenario extends CallScenario {
    static final String FIRE = "sip:fire@a.org";
    static final String ALL = "members: [%s, %s, %s, %s]".formatted(ANN, AMY, BEN, BOB);

    static String fire(String keys) {
        return "groups:\n  - {id: " + FIRE + ", " + keys + "}\n";
    }

    /** Members of which one has more keys. */
    static String allWith(String member, String keys) {
        return ALL.replace(member, "{id: " + member + ", " + keys + "}");
    }

    void affiliateAll(ServerLayout layout, String entries) {
        logOn(layout, entries);
        radios.forEach(radio -> radio.affiliated(FIRE));
    }

    /** Ben calls, and all the others answer. */
    ScriptedCallDialog everyoneInACall(McpttInfo info) {
        Stream.of(ann, amy, bob).forEach(ScriptedCallClient::answersAtOnce);
        ScriptedCallDialog call = ben.dial(ben.groupCall(FIRE, info));
        assertThat(call.outcome()).isEqualTo("200");
        return call;
    }

    List<String> participants(String group) {
        return s.serverOf(group)
                .ask(
                        GroupSessions.class,
                        sessions -> sessions.of(GroupId.of(group)).stream()
                                .flatMap(session -> session.participants().stream())
                                .map(attendee -> attendee.user().toString())
                                .toList());
    }

    Urgency stateOf(String group) {
        return s.serverOf(group)
                .ask(CallControl.class, CallControl::emergencies)
                .getOrDefault(GroupId.of(group), Urgency.NORMAL);
    }
}
