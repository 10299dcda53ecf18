package org.callsign.call.priority;

import static org.callsign.codec.McpttInfo.EMERGENCY_IND;
import static org.callsign.codec.McpttInfo.IMMINENT_PERIL_IND;

import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.Urgency;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Leg;
import org.callsign.codec.McpttInfo;
import org.callsign.sip.Warning;

/**
 * What is left of a priority request once it has been authorised.
 *
 * @param shortfall the indicators that tell the sender what was left out (TS 24.379 6.3.3.1.18)
 */
public record Grant(PriorityRequest request, Optional<McpttInfo> shortfall) {
    public static final Grant ORDINARY = new Grant(PriorityRequest.ORDINARY, Optional.empty());

    /** An emergency overrides imminent peril. */
    public Grant given(Urgency state) {
        return request.kind() == PriorityRequest.Kind.PERIL && state == Urgency.EMERGENCY
                ? new Grant(
                        PriorityRequest.ORDINARY,
                        Optional.of(McpttInfo.EMPTY.with(EMERGENCY_IND, true).with(IMMINENT_PERIL_IND, false)))
                : this;
    }

    /** Sends a 200 and, if the grant is partial, its warning and the INFO that follows. */
    public void answer(Leg leg, Answer success, Consumer<Answer> reply) {
        reply.accept(shortfall.isPresent() ? success.with(Warning.INFO_PENDING) : success);
        shortfall.ifPresent(info -> leg.inform(infoRequest(info)));
    }

    /** The content of an INFO in the mcptt-info package. */
    public static Content infoRequest(McpttInfo info) {
        return Content.of(info).with("Info-Package", "g.3gpp.mcptt-info");
    }
}
