package org.callsign.call.participating;

import static org.callsign.call.context.CallRefusedException.require;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.REQUEST_TYPE;

import java.util.Map;
import java.util.Optional;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.leg.LegContent;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;
import org.callsign.site.User;
import org.callsign.site.UserPermission;

/** The standard's refusals for the services that Callsign does not have. */
public final class UnsupportedServices {
    /** TS 24.379 8.2.2. */
    static final SipResponse PRE_ESTABLISHED_SESSION =
            SipResponse.refusal(403, "100 function not allowed due to pre-established session not supported");

    private static final String REGROUP = "application/vnd.3gpp.mcptt-regroup+xml";

    private static final Map<String, McpttWarning> REQUESTS = Map.of(
            McpttInfo.CALL_BACK_REQUEST, McpttWarning.MAY_NOT_REQUEST_CALL_BACK,
            McpttInfo.CALL_BACK_CANCEL_REQUEST, McpttWarning.MAY_NOT_CANCEL_CALL_BACK,
            McpttInfo.GROUP_SELECTION_CHANGE_REQUEST, McpttWarning.MAY_NOT_CHANGE_SELECTED_GROUP,
            McpttInfo.REMOTE_GROUP_CALL_REQUEST, McpttWarning.MAY_NOT_REQUEST_REMOTE_GROUP_CALL,
            McpttInfo.REMOTE_PRIVATE_CALL_REQUEST, McpttWarning.MAY_NOT_REQUEST_REMOTE_PRIVATE_CALL,
            McpttInfo.TRANSFER_REQUEST, McpttWarning.MAY_NOT_TRANSFER,
            McpttInfo.FORWARD_REQUEST, McpttWarning.MAY_NOT_FORWARD);

    private UnsupportedServices() {}

    public static void check(SessionType type) throws CallRefusedException {
        require(type != SessionType.AMBIENT_LISTENING, 403, McpttWarning.MAY_NOT_LISTEN);
        require(type != SessionType.ADHOC, 403, McpttWarning.NO_AD_HOC_CALLS);
    }

    /** Lets only a MESSAGE about an alert or an emergency through. */
    public static void check(LegContent message) throws CallRefusedException {
        McpttInfo info = message.info();
        require(
                message.body().opaque(REGROUP).isEmpty(),
                SipResponse.refusal(480, "regrouping by MESSAGE is not offered"));
        Optional<McpttWarning> request = info.get(REQUEST_TYPE).map(REQUESTS::get);
        if (request.isPresent()) {
            throw new CallRefusedException(403, request.get());
        }
        require(
                !PriorityRequest.ofMessage(info).equals(PriorityRequest.ORDINARY) || info.has(CALLING_GROUP_ID),
                SipResponse.refusal(403, "that kind of MESSAGE is not offered"));
    }

    static void check(LegContent message, User sender) throws CallRefusedException {
        require(
                message.body().opaque(REGROUP).isEmpty() || sender.may(UserPermission.REGROUP),
                403,
                McpttWarning.MAY_NOT_REGROUP);
        check(message);
    }
}
