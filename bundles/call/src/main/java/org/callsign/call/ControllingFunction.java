package org.callsign.call;

import static org.callsign.call.context.CallRefusedException.present;
import static org.callsign.call.context.CallRefusedException.require;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.function.Consumer;
import org.callsign.call.context.CallContext;
import org.callsign.call.definition.GroupCallKinds;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.participating.UnsupportedServices;
import org.callsign.call.privatecall.PrivateAdmission;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.sip.SipResponse;

/** The controlling PSI: tells private calls from group calls, and refuses what is not offered. */
record ControllingFunction(CallContext context, PrivateAdmission privateCalls, CallFunction groups)
        implements CallFunction {
    @Override
    public void invite(LegInvitation invitation, CallLeg leg) {
        context.answering(leg).run(() -> {
            McpttInfo info = invitation.info();
            SessionType type =
                    present(info.get(SESSION_TYPE), SipResponse.refusal(404, "session-type names no kind of call"));
            UnsupportedServices.check(type);
            if (GroupCallKinds.of(type).isPresent()) {
                groups.invite(invitation, leg);
                return;
            }
            require(invitation.rejoins().isEmpty(), SipResponse.of(404));
            require(!info.has(CALLING_GROUP_ID), SipResponse.refusal(403, "a group makes no private calls"));
            privateCalls.invite(invitation, leg);
        });
    }

    @Override
    public void message(LegContent content, Consumer<LegResponse> reply) {
        context.answering(reply).run(() -> {
            UnsupportedServices.check(content);
            groups.message(content, reply);
        });
    }
}
