package org.callsign.call.definition;

import static org.callsign.call.context.CallRefusedException.require;

import java.util.function.Predicate;
import org.callsign.api.CallType;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.SessionType;
import org.callsign.sip.McpttWarning;
import org.callsign.site.GroupPermission;
import org.callsign.site.GroupSettings;
import org.callsign.site.UserPermission;

/**
 * A chat call: members join by themselves, and are invited only into an emergency or imminent peril (TS 24.379 10.1.2;
 * the checks are in 10.1.2.4.1.1).
 */
final class ChatCallKind implements GroupCallKind {
    @Override
    public CallType type() {
        return CallType.CHAT;
    }

    @Override
    public SessionType sessionType() {
        return SessionType.CHAT;
    }

    @Override
    public void checkProfile(Predicate<UserPermission> profileAllows) throws CallRefusedException {
        require(profileAllows.test(UserPermission.CHAT_GROUP_CALL), 403, McpttWarning.MAY_NOT_MAKE_CHAT_CALLS);
    }

    @Override
    public GroupInviteChecks.Passed checkInvite(GroupInviteChecks checks) throws CallRefusedException {
        checks.acceptContact();
        checks.notFromFocus();
        checks.indicators();
        GroupDefinition definition = checks.calledGroup();
        boolean unaffiliated = checks.unaffiliated(definition);
        PriorityGrant grant = checks.priority(definition);
        checks.media();
        return new GroupInviteChecks.Passed(definition, grant, unaffiliated);
    }

    @Override
    public void checkSessionType(SessionType asked) throws CallRefusedException {
        require(asked == sessionType(), 404, McpttWarning.IS_CHAT_GROUP);
    }

    @Override
    public void checkPermission(Predicate<GroupPermission> groupAllows, boolean running) throws CallRefusedException {
        require(groupAllows.test(GroupPermission.JOIN_HANDLING), 403, McpttWarning.MAY_NOT_JOIN_CHAT_GROUP);
    }

    @Override
    public boolean affiliatesImplicitly() {
        return true;
    }

    @Override
    public boolean invitesAtStart(PriorityRequest request) {
        return request.raises();
    }

    @Override
    public boolean invitesOnPriorityChange(PriorityRequest request) {
        return request.raises();
    }

    @Override
    public boolean hasLateEntry() {
        return false;
    }

    @Override
    public boolean usesAnswerMode() {
        return false;
    }

    @Override
    public boolean awaitsMembers() {
        return false;
    }

    @Override
    public boolean warnsOfExistingSession() {
        return false;
    }

    @Override
    public boolean correctsResourcePriority() {
        return true;
    }

    @Override
    public boolean talkerPreventsCancellation() {
        return false;
    }

    @Override
    public boolean onlyInitiatorTalks() {
        return false;
    }

    @Override
    public int minimumParticipants() {
        return 1;
    }

    @Override
    public int minimumAffiliated(GroupSettings settings) {
        return 0;
    }

    @Override
    public boolean endsWhenInitiatorLeaves(GroupSettings settings) {
        return false;
    }
}
