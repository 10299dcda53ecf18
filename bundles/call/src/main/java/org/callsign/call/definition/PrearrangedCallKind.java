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

/** A prearranged call: the server invites the affiliated members (TS 24.379 10.1.1; the checks are in 10.1.1.4.2). */
sealed class PrearrangedCallKind implements GroupCallKind permits BroadcastCallKind {
    @Override
    public CallType type() {
        return CallType.PREARRANGED;
    }

    @Override
    public SessionType sessionType() {
        return SessionType.PREARRANGED;
    }

    @Override
    public void checkProfile(Predicate<UserPermission> profileAllows) throws CallRefusedException {
        require(
                profileAllows.test(UserPermission.PREARRANGED_GROUP_CALL),
                403,
                McpttWarning.MAY_NOT_MAKE_PREARRANGED_CALLS);
    }

    @Override
    public GroupInviteChecks.Passed checkInvite(GroupInviteChecks checks) throws CallRefusedException {
        checks.media();
        checks.acceptContact();
        checks.indicators();
        GroupDefinition definition = checks.calledGroup();
        PriorityGrant grant = checks.priority(definition);
        boolean unaffiliated = checks.unaffiliated(definition);
        checks.permission(definition);
        checks.enoughAffiliated(definition);
        return new GroupInviteChecks.Passed(definition, grant, unaffiliated);
    }

    @Override
    public void checkSessionType(SessionType asked) throws CallRefusedException {
        require(asked == sessionType(), 404, McpttWarning.IS_PREARRANGED_GROUP);
    }

    @Override
    public void checkPermission(Predicate<GroupPermission> groupAllows, boolean running) throws CallRefusedException {
        if (running) {
            require(groupAllows.test(GroupPermission.JOIN_HANDLING), 403, McpttWarning.MAY_NOT_JOIN);
        } else {
            require(groupAllows.test(GroupPermission.INITIATE_CONFERENCE), 403, McpttWarning.MAY_NOT_INITIATE);
        }
    }

    @Override
    public boolean affiliatesImplicitly() {
        return false;
    }

    @Override
    public boolean invitesAtStart(PriorityRequest request) {
        return true;
    }

    @Override
    public boolean invitesOnPriorityChange(PriorityRequest request) {
        return false;
    }

    @Override
    public boolean hasLateEntry() {
        return true;
    }

    @Override
    public boolean usesAnswerMode() {
        return true;
    }

    @Override
    public boolean awaitsMembers() {
        return true;
    }

    @Override
    public boolean warnsOfExistingSession() {
        return true;
    }

    @Override
    public boolean correctsResourcePriority() {
        return false;
    }

    @Override
    public boolean talkerPreventsCancellation() {
        return true;
    }

    @Override
    public boolean onlyInitiatorTalks() {
        return false;
    }

    @Override
    public int minimumParticipants() {
        return 2;
    }

    @Override
    public int minimumAffiliated(GroupSettings settings) {
        return settings.minimumNumberOfAffiliatedMembers();
    }

    @Override
    public boolean endsWhenInitiatorLeaves(GroupSettings settings) {
        return settings.releaseWhenInitiatorLeaves();
    }
}
