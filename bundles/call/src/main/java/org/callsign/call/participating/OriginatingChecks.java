package org.callsign.call.participating;

import static org.callsign.codec.McpttInfo.ACCESS_TOKEN;
import static org.callsign.codec.McpttInfo.ALERT_IND;
import static org.callsign.codec.McpttInfo.CALLED_PARTY_ID;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND;
import static org.callsign.codec.McpttInfo.FLOOR_STATE;
import static org.callsign.codec.McpttInfo.FUNCTIONAL_ALIAS_URI;
import static org.callsign.codec.McpttInfo.IMMINENT_PERIL_IND;
import static org.callsign.codec.McpttInfo.MC_ORG;
import static org.callsign.codec.McpttInfo.MKFC_GKTPS;
import static org.callsign.codec.McpttInfo.REQUIRED;

import java.util.Optional;
import java.util.function.Supplier;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.leg.LegContent;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityPermissions;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.site.User;
import org.callsign.site.UserPermission;

/**
 * The participating function's checks of a client's request, before it forwards the request.
 *
 * @param permissions what the user's profile allows, if a peer controls the call and so cannot know; otherwise everything
 */
record OriginatingChecks(CallContext context, UserId user, Supplier<PriorityPermissions> permissions) {

    /** A request that may be forwarded, and the grant that tells the client what was left out. */
    record Passed(LegContent content, PriorityGrant grant) {}

    /**
     * Sets the calling user, and removes an inactive alias and the elements that only a server may set (TS 24.379
     * 10.1.1.3.1.1).
     */
    LegContent withAssertedSender(LegContent request) {
        McpttInfo info = request.info();
        Optional<User> profile = context.site().user(user);
        LegContent asserted = request.with(info.with(CALLING_USER_ID, user)
                .withOptional(
                        FUNCTIONAL_ALIAS_URI, info.get(FUNCTIONAL_ALIAS_URI).filter(context.aliasesOf(user)::contains))
                .withOptional(MC_ORG, profile.flatMap(User::organization).filter(name -> info.is(ALERT_IND)))
                .without(CALLING_GROUP_ID)
                .without(CALLED_PARTY_ID)
                .without(REQUIRED)
                .without(FLOOR_STATE)
                .without(ACCESS_TOKEN)
                .without(MKFC_GKTPS));
        boolean inDanger = info.is(ALERT_IND) || info.is(EMERGENCY_IND) || info.is(IMMINENT_PERIL_IND);
        return inDanger
                        || profile.filter(own -> own.may(UserPermission.LOCATION_INFO_WHEN_TALKING))
                                .isPresent()
                ? asserted
                : asserted.withoutLocation();
    }

    /** Checks an INVITE or re-INVITE that makes this priority request. */
    Passed pass(LegContent request, PriorityRequest asked) throws CallRefusedException {
        PriorityPermissions own = permissions.get();
        LegContent asserted = withAssertedSender(request);
        if (own.equals(PriorityPermissions.ALL)) {
            return new Passed(asserted, PriorityGrant.ORDINARY);
        }
        PriorityRequest.validate(request.info());
        PriorityGrant grant = asked.authorise(own);
        return new Passed(
                grant.omitted().isEmpty()
                        ? asserted
                        : asserted.with(grant.request().writtenInto(asserted.info())),
                grant);
    }
}
