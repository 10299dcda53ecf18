package org.callsign.call.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.call.definition.DefinitionFixtures.ANN;
import static org.callsign.call.definition.DefinitionFixtures.BEN;
import static org.callsign.call.definition.DefinitionFixtures.CAT;
import static org.callsign.call.definition.DefinitionFixtures.definition;
import static org.callsign.call.definition.DefinitionFixtures.settings;
import static org.callsign.codec.McpttInfo.BROADCAST_IND;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.List;
import java.util.Set;
import org.callsign.api.CallType;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.site.Group;
import org.callsign.site.GroupPermission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupDefinitionTest {
    private final GroupDefinition group = definition(Group.Type.PREARRANGED, false, settings(false, 2, false));

    @ParameterizedTest
    @CsvSource({
        "PREARRANGED, false, PREARRANGED, false, PREARRANGED",
        "PREARRANGED, false, PREARRANGED, true,  BROADCAST",
        "PREARRANGED, false, CHAT,        false, PREARRANGED",
        "CHAT,        false, CHAT,        true,  CHAT",
        "CHAT,        false, PREARRANGED, false, CHAT",
        "PREARRANGED, true,  CHAT,        true,  CHAT",
        "CHAT,        true,  PREARRANGED, false, PREARRANGED",
        "CHAT,        true,  PREARRANGED, true,  BROADCAST"
    })
    void theGroupDecidesTheKindUnlessItIsTemporary(
            Group.Type configured, boolean temporary, SessionType asked, boolean broadcast, CallType expected) {
        McpttInfo invite = McpttInfo.EMPTY.with(SESSION_TYPE, asked).with(BROADCAST_IND, broadcast);

        assertThat(definition(configured, temporary, settings(false, 0, false))
                        .kindBegunBy(invite)
                        .type())
                .isEqualTo(expected);
    }

    @Test
    void anInviteWithoutASessionTypeAsksForAPrearrangedCall() {
        assertThat(GroupCallKinds.askedBy(McpttInfo.EMPTY).type()).isEqualTo(CallType.PREARRANGED);
    }

    @Test
    void onlyAMemberWithThePermissionIsAllowed() {
        assertThat(List.of(ANN, BEN, CAT))
                .filteredOn(user -> group.allowsMember(user, GroupPermission.JOIN_HANDLING))
                .containsExactly(ANN);
    }

    @Test
    void namesTheMembersWhoMustAnswer() {
        assertThat(List.of(ANN, BEN, CAT)).filteredOn(group::isRequired).containsExactly(ANN);
        assertThat(group.hasRequiredMembers()).isTrue();
    }

    @Test
    void enoughAreAffiliatedAtTheMinimumWithEveryoneWhoMustBe() {
        assertThat(group.enoughAreAffiliated(Set.of(ANN, BEN))).isTrue();
        assertThat(group.enoughAreAffiliated(Set.of(BEN))).as("too few").isFalse();
        assertThat(group.enoughAreAffiliated(Set.of(ANN, CAT)))
                .as("without Ben")
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({"false, false, false", "false, true, true", "true, true, false"})
    void onlyAnOrdinaryGroupCanBeDisabled(boolean temporary, boolean configured, boolean expected) {
        assertThat(definition(Group.Type.PREARRANGED, temporary, settings(configured, 0, false))
                        .disabled())
                .isEqualTo(expected);
    }
}
