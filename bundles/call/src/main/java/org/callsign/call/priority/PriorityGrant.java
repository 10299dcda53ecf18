package org.callsign.call.priority;

import static org.callsign.codec.McpttInfo.EMERGENCY_IND;
import static org.callsign.codec.McpttInfo.IMMINENT_PERIL_IND;

import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.Urgency;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.codec.McpttInfo;
import org.callsign.sip.McpttWarning;

/**
 * The part of a priority request that has been authorised.
 *
 * @param omitted the indicators that tell the sender what was not granted (TS 24.379 6.3.3.1.18)
 */
public record PriorityGrant(PriorityRequest request, Optional<McpttInfo> omitted) {
    public static final PriorityGrant ORDINARY = new PriorityGrant(PriorityRequest.ORDINARY, Optional.empty());

    /** An emergency overrides imminent peril. */
    public PriorityGrant given(Urgency state) {
        return request.kind() == PriorityRequest.Kind.PERIL && state == Urgency.EMERGENCY
                ? new PriorityGrant(
                        PriorityRequest.ORDINARY,
                        Optional.of(McpttInfo.EMPTY.with(EMERGENCY_IND, true).with(IMMINENT_PERIL_IND, false)))
                : this;
    }

    /** Sends a 200 and, if the grant is partial, its warning and the INFO that follows. */
    public void answer(CallLeg leg, LegResponse success, Consumer<LegResponse> reply) {
        reply.accept(omitted.isPresent() ? success.with(McpttWarning.INFO_PENDING) : success);
        omitted.ifPresent(info -> leg.inform(infoRequest(info)));
    }

    /** The content of an INFO in the mcptt-info package. */
    public static LegContent infoRequest(McpttInfo info) {
        return LegContent.of(info).with("Info-Package", "g.3gpp.mcptt-info");
    }
}
