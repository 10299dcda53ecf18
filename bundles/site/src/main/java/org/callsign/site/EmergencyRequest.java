package org.callsign.site;

/** The requests whose target a user profile restricts (TS 24.379 6.3.3.1.13). */
public enum EmergencyRequest {
    EMERGENCY_GROUP_CALL(UserPermission.EMERGENCY_GROUP_CALL),
    IMMINENT_PERIL_CALL(UserPermission.IMMINENT_PERIL_CALL),
    EMERGENCY_ALERT(UserPermission.ACTIVATE_EMERGENCY_ALERT),
    EMERGENCY_PRIVATE_CALL(UserPermission.EMERGENCY_PRIVATE_CALL),
    PRIVATE_EMERGENCY_ALERT(UserPermission.ACTIVATE_EMERGENCY_ALERT);

    private final UserPermission permission;

    EmergencyRequest(UserPermission permission) {
        this.permission = permission;
    }

    public UserPermission permission() {
        return permission;
    }
}
