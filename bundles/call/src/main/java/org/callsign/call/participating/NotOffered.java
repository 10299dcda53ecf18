package org.callsign.call.participating;

import static org.callsign.call.context.Refusal.require;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.REQUEST_TYPE;

import java.util.Map;
import java.util.Optional;
import org.callsign.call.context.Refusal;
import org.callsign.call.leg.Content;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;
import org.callsign.site.User;
import org.callsign.site.UserPermission;

/** The standard's refusals for the services that Callsign does not have. */
public final class NotOffered {
    /** TS 24.379 8.2.2. */
    static final Response PRE_ESTABLISHED_SESSION =
            Response.refusal(403, "100 function not allowed due to pre-established session not supported");

    private static final String REGROUP = "application/vnd.3gpp.mcptt-regroup+xml";

    private static final Map<String, Warning> REQUESTS = Map.of(
            McpttInfo.CALL_BACK_REQUEST, Warning.MAY_NOT_REQUEST_CALL_BACK,
            McpttInfo.CALL_BACK_CANCEL_REQUEST, Warning.MAY_NOT_CANCEL_CALL_BACK,
            McpttInfo.GROUP_SELECTION_CHANGE_REQUEST, Warning.MAY_NOT_CHANGE_SELECTED_GROUP,
            McpttInfo.REMOTE_GROUP_CALL_REQUEST, Warning.MAY_NOT_REQUEST_REMOTE_GROUP_CALL,
            McpttInfo.REMOTE_PRIVATE_CALL_REQUEST, Warning.MAY_NOT_REQUEST_REMOTE_PRIVATE_CALL,
            McpttInfo.TRANSFER_REQUEST, Warning.MAY_NOT_TRANSFER,
            McpttInfo.FORWARD_REQUEST, Warning.MAY_NOT_FORWARD);

    private NotOffered() {}

    public static void check(SessionType type) throws Refusal {
        require(type != SessionType.AMBIENT_LISTENING, 403, Warning.MAY_NOT_LISTEN);
        require(type != SessionType.ADHOC, 403, Warning.NO_AD_HOC_CALLS);
    }

    /** Lets only a MESSAGE about an alert or an emergency through. */
    public static void check(Content message) throws Refusal {
        McpttInfo info = message.info();
        require(
                message.body().opaque(REGROUP).isEmpty(),
                Response.refusal(480, "regrouping by MESSAGE is not offered"));
        Optional<Warning> request = info.get(REQUEST_TYPE).map(REQUESTS::get);
        if (request.isPresent()) {
            throw new Refusal(403, request.get());
        }
        require(
                !PriorityRequest.ofMessage(info).equals(PriorityRequest.ORDINARY) || info.has(CALLING_GROUP_ID),
                Response.refusal(403, "that kind of MESSAGE is not offered"));
    }

    static void check(Content message, User sender) throws Refusal {
        require(
                message.body().opaque(REGROUP).isEmpty() || sender.may(UserPermission.REGROUP),
                403,
                Warning.MAY_NOT_REGROUP);
        check(message);
    }
}
