package org.callsign.call.priority;

import static org.callsign.call.context.CallRefusedException.require;
import static org.callsign.codec.McpttInfo.ALERT_IND;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND;
import static org.callsign.codec.McpttInfo.IMMINENT_PERIL_IND;

import java.util.Optional;
import org.callsign.api.Urgency;
import org.callsign.call.context.CallRefusedException;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.McpttInfoKey;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;

/** What the indicators of a request ask for (TS 24.379 6.3.3.1.17). */
public record PriorityRequest(Kind kind, Alert alert) {
    public static final PriorityRequest ORDINARY = new PriorityRequest(Kind.NONE, Alert.NONE);

    /** What is asked of the group's or the pair's state. */
    public enum Kind {
        NONE,
        EMERGENCY,
        PERIL,
        CANCEL_EMERGENCY,
        CANCEL_PERIL
    }

    /** What is asked of the user's alert. */
    public enum Alert {
        NONE,
        RAISE,
        CANCEL
    }

    /** Real clients leave {@code alert-ind} out of an emergency call, and put it, false, beside imminent peril. */
    public static void validate(McpttInfo info) throws CallRefusedException {
        boolean invalid = info.has(IMMINENT_PERIL_IND) && (info.has(EMERGENCY_IND) || info.is(ALERT_IND));
        require(!invalid, 403, McpttWarning.INVALID_COMBINATION);
    }

    /** Of an initial INVITE, which can cancel nothing. */
    public static PriorityRequest ofInvitation(McpttInfo info) {
        PriorityRequest request = ofModification(info);
        return request.raises() ? request : ORDINARY;
    }

    public static PriorityRequest ofModification(McpttInfo info) {
        if (info.is(EMERGENCY_IND)) {
            return new PriorityRequest(Kind.EMERGENCY, info.is(ALERT_IND) ? Alert.RAISE : Alert.NONE);
        }
        if (info.has(IMMINENT_PERIL_IND)) {
            return new PriorityRequest(info.is(IMMINENT_PERIL_IND) ? Kind.PERIL : Kind.CANCEL_PERIL, Alert.NONE);
        }
        return info.has(EMERGENCY_IND)
                ? new PriorityRequest(Kind.CANCEL_EMERGENCY, denies(info, ALERT_IND) ? Alert.CANCEL : Alert.NONE)
                : ORDINARY;
    }

    /** Of a MESSAGE, which can raise only an alert (12.1). */
    public static PriorityRequest ofMessage(McpttInfo info) {
        Alert alert = denies(info, ALERT_IND) ? Alert.CANCEL : Alert.NONE;
        return info.is(ALERT_IND)
                ? new PriorityRequest(Kind.NONE, Alert.RAISE)
                : new PriorityRequest(denies(info, EMERGENCY_IND) ? Kind.CANCEL_EMERGENCY : Kind.NONE, alert);
    }

    private static boolean denies(McpttInfo info, McpttInfoKey<Boolean> indicator) {
        return info.has(indicator) && !info.is(indicator);
    }

    /** A private call knows no imminent peril. */
    public PriorityRequest inPrivateCall() {
        return kind == Kind.PERIL || kind == Kind.CANCEL_PERIL ? ORDINARY : this;
    }

    public boolean raises() {
        return urgency() != Urgency.NORMAL;
    }

    public Urgency urgency() {
        return switch (kind) {
            case EMERGENCY -> Urgency.EMERGENCY;
            case PERIL -> Urgency.IMMINENT_PERIL;
            case NONE, CANCEL_EMERGENCY, CANCEL_PERIL -> Urgency.NORMAL;
        };
    }

    /** Authorises an INVITE or re-INVITE. An alert that is not permitted is left out; anything else is refused. */
    public PriorityGrant authorise(PriorityPermissions permissions) throws CallRefusedException {
        McpttInfo none = McpttInfo.EMPTY;
        switch (kind) {
            case EMERGENCY ->
                permit(permissions.emergency(), none.with(EMERGENCY_IND, false).with(ALERT_IND, false));
            case PERIL -> permit(permissions.peril(), none.with(IMMINENT_PERIL_IND, false));
            case CANCEL_EMERGENCY -> permit(permissions.cancelEmergency(), stillInForce());
            case CANCEL_PERIL -> permit(permissions.cancelPeril(), none.with(IMMINENT_PERIL_IND, true));
            case NONE -> {}
        }
        if (alertPermitted(permissions)) {
            return new PriorityGrant(this, Optional.empty());
        }
        McpttInfo omitted = alert == Alert.RAISE
                ? none.with(EMERGENCY_IND, true).with(ALERT_IND, false)
                : none.with(ALERT_IND, true);
        return new PriorityGrant(new PriorityRequest(kind, Alert.NONE), Optional.of(omitted));
    }

    /** For a MESSAGE: each part is authorised by itself, and the request is refused only if none is left (12.1.3). */
    public PriorityRequest authoriseParts(PriorityPermissions permissions) throws CallRefusedException {
        PriorityRequest left = new PriorityRequest(
                permissions.cancelEmergency() ? kind : Kind.NONE, alertPermitted(permissions) ? alert : Alert.NONE);
        permit(!left.equals(ORDINARY), alert == Alert.RAISE ? McpttInfo.EMPTY.with(ALERT_IND, false) : stillInForce());
        return left;
    }

    /** The indicators that tell the sender that the state or alert it tried to cancel is still in force. */
    public McpttInfo stillInForce() {
        McpttInfo info = kind == Kind.CANCEL_EMERGENCY ? McpttInfo.EMPTY.with(EMERGENCY_IND, true) : McpttInfo.EMPTY;
        return alert == Alert.CANCEL ? info.with(ALERT_IND, true) : info;
    }

    /** The info with indicators that ask for exactly this. */
    public McpttInfo writtenInto(McpttInfo info) {
        McpttInfo bare = info.without(EMERGENCY_IND).without(IMMINENT_PERIL_IND).without(ALERT_IND);
        McpttInfo stated = switch (kind) {
            case EMERGENCY -> bare.with(EMERGENCY_IND, true).with(ALERT_IND, false);
            case CANCEL_EMERGENCY -> bare.with(EMERGENCY_IND, false);
            case PERIL, CANCEL_PERIL -> bare.with(IMMINENT_PERIL_IND, kind == Kind.PERIL);
            case NONE -> bare;
        };
        return alert == Alert.NONE ? stated : stated.with(ALERT_IND, alert == Alert.RAISE);
    }

    private boolean alertPermitted(PriorityPermissions permissions) {
        return alert == Alert.NONE || (alert == Alert.RAISE ? permissions.alert() : permissions.cancelAlert());
    }

    private static void permit(boolean permitted, McpttInfo otherwise) throws CallRefusedException {
        require(permitted, SipResponse.FORBIDDEN.with(Body.of(otherwise)));
    }
}
