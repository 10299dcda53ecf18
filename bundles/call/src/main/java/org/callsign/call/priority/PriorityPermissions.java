package org.callsign.call.priority;

import java.util.List;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.site.EmergencyRequest;
import org.callsign.site.Group;
import org.callsign.site.GroupPermission;
import org.callsign.site.Site;
import org.callsign.site.UserPermission;

/** Which priority requests a user may make of one target (TS 24.379 6.3.3.1.13). */
public record PriorityPermissions(
        boolean emergency,
        boolean peril,
        boolean alert,
        boolean cancelEmergency,
        boolean cancelPeril,
        boolean cancelAlert) {
    /** A user who has no entry here has been checked by the server that serves them. */
    public static final PriorityPermissions ALL = new PriorityPermissions(true, true, true, true, true, true);

    /** What the user's profile allows toward a group. */
    public static PriorityPermissions inGroup(Site site, UserId id, GroupId group) {
        return site.user(id)
                .map(user -> new PriorityPermissions(
                        user.mayRaise(EmergencyRequest.EMERGENCY_GROUP_CALL, group),
                        user.mayRaise(EmergencyRequest.IMMINENT_PERIL_CALL, group),
                        user.mayRaise(EmergencyRequest.EMERGENCY_ALERT, group),
                        user.may(UserPermission.CANCEL_GROUP_EMERGENCY),
                        user.may(UserPermission.CANCEL_IMMINENT_PERIL),
                        user.may(UserPermission.CANCEL_EMERGENCY_ALERT)))
                .orElse(ALL);
    }

    /** What both the profile and the group's rules allow. */
    public static PriorityPermissions inGroup(Site site, UserId user, Group group) {
        PriorityPermissions own = inGroup(site, user, group.id());
        return new PriorityPermissions(
                own.emergency && group.allows(user, GroupPermission.MCPTT_EMERGENCY_CALL),
                own.peril && group.allows(user, GroupPermission.IMMINENT_PERIL_CALL),
                own.alert && group.allows(user, GroupPermission.MCPTT_EMERGENCY_ALERT),
                own.cancelEmergency,
                own.cancelPeril,
                own.cancelAlert);
    }

    /** What the profile allows toward all of these users or aliases. */
    public static PriorityPermissions inPrivateCall(Site site, UserId id, List<? extends Identity> targets) {
        return site.user(id)
                .map(user -> new PriorityPermissions(
                        targets.stream().allMatch(to -> user.mayRaise(EmergencyRequest.EMERGENCY_PRIVATE_CALL, to)),
                        true,
                        targets.stream().allMatch(to -> user.mayRaise(EmergencyRequest.PRIVATE_EMERGENCY_ALERT, to)),
                        user.may(UserPermission.CANCEL_PRIVATE_EMERGENCY_CALL),
                        true,
                        user.may(UserPermission.CANCEL_EMERGENCY_ALERT)))
                .orElse(ALL);
    }

    public PriorityPermissions withCancelEmergency(boolean may) {
        return new PriorityPermissions(emergency, peril, alert, may, cancelPeril, cancelAlert);
    }
}
