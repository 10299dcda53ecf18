package org.callsign.client;

import org.callsign.api.Urgency;
import org.callsign.codec.McpttInfo;
import org.callsign.sip.Headers;

/** A call's urgency, as its signalling shows it (TS 24.379 6.2.8.1). */
final class UrgencyIndicators {
    private UrgencyIndicators() {}

    /** The info that asks to go from one urgency to another. */
    static McpttInfo requesting(McpttInfo info, Urgency from, Urgency to) {
        return switch (to) {
            case EMERGENCY -> info.with(McpttInfo.EMERGENCY_IND, true).with(McpttInfo.ALERT_IND, false);
            case IMMINENT_PERIL -> info.with(McpttInfo.IMMINENT_PERIL_IND, true);
            case NORMAL ->
                switch (from) {
                    case EMERGENCY -> info.with(McpttInfo.EMERGENCY_IND, false);
                    case IMMINENT_PERIL -> info.with(McpttInfo.IMMINENT_PERIL_IND, false);
                    case NORMAL -> info;
                };
        };
    }

    /** The client has no service configuration, so it knows only the highest value (RFC 8101). */
    static Headers resourcePriority(Urgency urgency) {
        return urgency == Urgency.EMERGENCY ? Headers.NONE.plus("Resource-Priority", "mcpttp.15") : Headers.NONE;
    }

    /** An indicator that is absent changes nothing. */
    static Urgency after(Urgency before, McpttInfo info) {
        if (info.get(McpttInfo.EMERGENCY_IND).orElse(before == Urgency.EMERGENCY)) {
            return Urgency.EMERGENCY;
        }
        return info.get(McpttInfo.IMMINENT_PERIL_IND).orElse(before == Urgency.IMMINENT_PERIL)
                ? Urgency.IMMINENT_PERIL
                : Urgency.NORMAL;
    }
}
