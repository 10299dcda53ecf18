package org.callsign.call;

import static org.callsign.call.context.Refusal.present;
import static org.callsign.call.context.Refusal.require;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.function.Consumer;
import org.callsign.call.context.Context;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Invitation;
import org.callsign.call.leg.Leg;
import org.callsign.call.participating.NotOffered;
import org.callsign.call.privatecall.PrivateAdmission;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.sip.Response;

/** The controlling PSI: tells private calls from group calls, and refuses what is not offered. */
record Controlling(Context context, PrivateAdmission privateCalls, CallFunction groups) implements CallFunction {
    @Override
    public void invite(Invitation invitation, Leg leg) {
        context.answering(leg).run(() -> {
            McpttInfo info = invitation.info();
            SessionType type =
                    present(info.get(SESSION_TYPE), Response.refusal(404, "session-type names no kind of call"));
            NotOffered.check(type);
            if (type == SessionType.PREARRANGED || type == SessionType.CHAT) {
                groups.invite(invitation, leg);
                return;
            }
            require(invitation.rejoins().isEmpty(), Response.of(404));
            require(!info.has(CALLING_GROUP_ID), Response.refusal(403, "a group makes no private calls"));
            privateCalls.invite(invitation, leg);
        });
    }

    @Override
    public void message(Content content, Consumer<Answer> reply) {
        context.answering(reply).run(() -> {
            NotOffered.check(content);
            groups.message(content, reply);
        });
    }
}
