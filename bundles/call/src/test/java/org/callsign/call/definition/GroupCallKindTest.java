package org.callsign.call.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.callsign.call.definition.DefinitionFixtures.outcome;
import static org.callsign.call.definition.DefinitionFixtures.request;
import static org.callsign.call.definition.DefinitionFixtures.settings;

import org.callsign.api.CallType;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.SessionType;
import org.callsign.site.GroupPermission;
import org.callsign.site.GroupSettings;
import org.callsign.site.UserPermission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of each kind of group call, side by side. */
class GroupCallKindTest {
    @ParameterizedTest
    @CsvSource({
        "PREARRANGED, media acceptContact indicators calledGroup priority unaffiliated permission enoughAffiliated",
        "BROADCAST,   media acceptContact indicators calledGroup priority unaffiliated permission enoughAffiliated",
        "CHAT,        acceptContact notFromFocus indicators calledGroup unaffiliated priority media"
    })
    void checksAnInviteInTheOrderOfItsClause(CallType type, String order) throws CallRefusedException {
        RecordingInviteChecks checks = new RecordingInviteChecks();

        assertThat(GroupCallKinds.of(type).checkInvite(checks)).isEqualTo(checks.found);
        assertThat(String.join(" ", checks.order)).isEqualTo(order);
    }

    @ParameterizedTest
    @CsvSource({
        "PREARRANGED, PREARRANGED_GROUP_CALL, passed",
        "PREARRANGED, CHAT_GROUP_CALL,        403/109",
        "BROADCAST,   PREARRANGED_GROUP_CALL, passed",
        "BROADCAST,   CHAT_GROUP_CALL,        403/109",
        "CHAT,        PREARRANGED_GROUP_CALL, 403/108",
        "CHAT,        CHAT_GROUP_CALL,        passed"
    })
    void needsItsOwnPermissionInTheProfile(CallType type, UserPermission only, String expected) {
        assertThat(outcome(() -> GroupCallKinds.of(type).checkProfile(only::equals)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "PREARRANGED, PREARRANGED, passed",
        "PREARRANGED, CHAT,        404/117",
        "BROADCAST,   PREARRANGED, passed",
        "CHAT,        PREARRANGED, 404/118",
        "CHAT,        CHAT,        passed"
    })
    void refusesAnotherSessionType(CallType type, SessionType asked, String expected) {
        assertThat(outcome(() -> GroupCallKinds.of(type).checkSessionType(asked)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "PREARRANGED, false, INITIATE_CONFERENCE, passed",
        "PREARRANGED, false, JOIN_HANDLING,       403/119",
        "PREARRANGED, true,  INITIATE_CONFERENCE, 403/121",
        "PREARRANGED, true,  JOIN_HANDLING,       passed",
        "CHAT,        false, INITIATE_CONFERENCE, 403/106",
        "CHAT,        false, JOIN_HANDLING,       passed",
        "CHAT,        true,  INITIATE_CONFERENCE, 403/106",
        "CHAT,        true,  JOIN_HANDLING,       passed"
    })
    void needsTheGroupsPermissionToStartOrJoin(CallType type, boolean running, GroupPermission only, String expected) {
        assertThat(outcome(() -> GroupCallKinds.of(type).checkPermission(only::equals, running)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "PREARRANGED, NONE,             true,  false",
        "PREARRANGED, EMERGENCY,        true,  false",
        "BROADCAST,   NONE,             true,  false",
        "CHAT,        NONE,             false, false",
        "CHAT,        EMERGENCY,        true,  true",
        "CHAT,        PERIL,            true,  true",
        "CHAT,        CANCEL_EMERGENCY, false, false"
    })
    void invitesTheMembers(CallType type, PriorityRequest.Kind priority, boolean atStart, boolean onChange) {
        GroupCallKind kind = GroupCallKinds.of(type);

        assertThat(kind.invitesAtStart(request(priority))).as("at the start").isEqualTo(atStart);
        assertThat(kind.invitesOnPriorityChange(request(priority)))
                .as("on a change")
                .isEqualTo(onChange);
    }

    @ParameterizedTest
    @CsvSource({"PREARRANGED, true", "BROADCAST, true", "CHAT, false"})
    void membersAreEitherInvitedOrJoinByThemselves(CallType type, boolean invited) {
        GroupCallKind kind = GroupCallKinds.of(type);

        assertThat(kind.awaitsMembers()).isEqualTo(invited);
        assertThat(kind.hasLateEntry()).isEqualTo(invited);
        assertThat(kind.usesAnswerMode()).isEqualTo(invited);
        assertThat(kind.warnsOfExistingSession()).isEqualTo(invited);
        assertThat(kind.affiliatesImplicitly()).isEqualTo(!invited);
        assertThat(kind.correctsResourcePriority()).isEqualTo(!invited);
    }

    @ParameterizedTest
    @CsvSource({"PREARRANGED, false, true", "BROADCAST, true, true", "CHAT, false, false"})
    void saysWhoTalksAndWhetherATalkerKeepsAnEmergency(CallType type, boolean onlyInitiator, boolean keeps) {
        assertThat(GroupCallKinds.of(type).onlyInitiatorTalks()).isEqualTo(onlyInitiator);
        assertThat(GroupCallKinds.of(type).talkerPreventsCancellation()).isEqualTo(keeps);
    }

    @ParameterizedTest
    @CsvSource({
        "PREARRANGED, false, false, 2, 3",
        "PREARRANGED, true,  true,  2, 3",
        "BROADCAST,   false, true,  2, 3",
        "CHAT,        true,  false, 1, 0"
    })
    void hasItsOwnReleasePolicy(
            CallType type, boolean configured, boolean endsWithInitiator, int participants, int affiliated) {
        GroupCallKind kind = GroupCallKinds.of(type);
        GroupSettings settings = settings(false, 3, configured);

        assertThat(kind.endsWhenInitiatorLeaves(settings)).isEqualTo(endsWithInitiator);
        assertThat(kind.minimumParticipants()).isEqualTo(participants);
        assertThat(kind.minimumAffiliated(settings)).isEqualTo(affiliated);
    }

    @Test
    void onlyGroupCallsHaveAKind() {
        assertThat(SessionType.values())
                .filteredOn(type -> GroupCallKinds.of(type).isPresent())
                .containsExactlyInAnyOrder(SessionType.PREARRANGED, SessionType.CHAT);
        assertThatThrownBy(() -> GroupCallKinds.of(CallType.PRIVATE)).hasMessage("not a kind of group call: PRIVATE");
    }
}
