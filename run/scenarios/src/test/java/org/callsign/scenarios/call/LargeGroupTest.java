package org.callsign.scenarios.call;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ServerLayout;
import org.junit.jupiter.api.Test;

class LargeGroupTest extends GroupScenario {
    @Test
    void eachOfManyMembersIsInvitedOnce() {
        List<String> members = IntStream.range(0, Integer.getInteger("callsign.members", 100))
                .mapToObj(number -> "sip:u" + number + "@a.org")
                .toList();
        String users = members.stream().map(id -> "  - id: " + id + "\n").collect(joining());
        s = new Scenario(ServerLayout.ONE_SERVER, "users:\n" + users + fire("members: " + members));
        members.forEach(id -> radio(id).affiliated(FIRE).answersAtOnce());
        ScriptedCallClient caller = radios.get(0);

        assertThat(caller.dial(caller.groupCall(FIRE)).outcome()).isEqualTo("200");

        assertThat(participants(FIRE)).hasSameSizeAs(members);
        assertThat(radios).allMatch(radio -> radio.dialogs.size() == 1);
    }
}
