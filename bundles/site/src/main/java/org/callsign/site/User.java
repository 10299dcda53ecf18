package org.callsign.site;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Uri;
import org.callsign.api.UserId;

/**
 * A user and their profile (TS 24.484 8.3).
 *
 * @param identities public user identities, at least one
 * @param maxAffiliations N2, over all the user's clients
 * @param maxSimultaneousCalls N6, for group calls
 * @param maxSimultaneousAuthorizations clients authorised at once: the user's own limit, or else the service's
 * @param privateCallList whom the user may call; see {@link #mayCall}
 * @param incomingPrivateCallList who may call the user; see {@link #mayBeCalledBy}
 * @param functionalAliases restrictions on calls while the user acts under an alias
 * @param organization the {@code mc-org} of emergency alerts
 */
public record User(
        UserId id,
        Optional<String> displayName,
        boolean enabled,
        List<Uri> identities,
        Credentials credentials,
        int maxAffiliations,
        int maxSimultaneousCalls,
        int maxSimultaneousAuthorizations,
        int priority,
        List<GroupId> implicitAffiliations,
        Set<UserPermission> permissions,
        Set<UserId> privateCallList,
        Set<UserId> incomingPrivateCallList,
        Map<AliasId, AllowedAliases> functionalAliases,
        Map<EmergencyRequest, EmergencyTarget> emergencyTargets,
        Optional<String> organization,
        Optional<String> participantType,
        Compatibility compatibility,
        Map<String, String> attributes) {

    public boolean may(UserPermission permission) {
        return permissions.contains(permission);
    }

    /** Whether the private call list lets this user call another (else 403/144). */
    public boolean mayCall(UserId callee) {
        return privateCallList.isEmpty()
                || privateCallList.contains(callee)
                || may(UserPermission.PRIVATE_CALL_TO_ANY_USER);
    }

    /** Whether the incoming private call list lets another user call this one (else 403/159). */
    public boolean mayBeCalledBy(UserId caller) {
        return incomingPrivateCallList.isEmpty()
                || incomingPrivateCallList.contains(caller)
                || may(UserPermission.TO_RECEIVE_PRIVATE_CALL_FROM_ANY_USER);
    }

    /** The restrictions on this user while acting under an alias. */
    public AllowedAliases allowedAliases(AliasId own) {
        return functionalAliases.getOrDefault(own, AllowedAliases.ANY);
    }

    /** Whether the profile has both the permission and the target for this request (TS 24.379 6.3.3.1.13). */
    public boolean mayRaise(EmergencyRequest request, Identity target) {
        return may(request.permission())
                && emergencyTargets.getOrDefault(request, EmergencyTarget.ANY).permits(target);
    }
}
