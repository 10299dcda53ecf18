package org.callsign.call.group;

import static org.callsign.call.context.CallRefusedException.present;
import static org.callsign.call.context.CallRefusedException.require;
import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.leg.LegResponse;
import org.callsign.codec.McpttInfo;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;

/** Tells apart the group requests that reach the controlling PSI (TS 24.379 6.3.1.1). */
public record GroupControllingFunction(GroupCalls groups) implements CallFunction {
    @Override
    public void invite(LegInvitation invitation, CallLeg leg) {
        groups.context.answering(leg).run(() -> {
            McpttInfo info = invitation.info();
            UserId user =
                    present(info.get(CALLING_USER_ID), SipResponse.refusal(400, "mcptt-calling-user-id is missing"));
            if (invitation.rejoins().isPresent()) {
                GroupCall call = present(invitation.rejoins().flatMap(groups::callWith), SipResponse.of(404));
                require(!info.has(CALLING_GROUP_ID), SipResponse.refusal(403, "only a user rejoins"));
                new GroupAdmission(groups, new JoinRequest(invitation, leg, user, call.group, Optional.empty())).run();
                return;
            }
            GroupId called = new GroupId(present(info.get(REQUEST_URI), 404, McpttWarning.NO_GROUP_DOCUMENT));
            if (info.has(CALLING_GROUP_ID)) {
                new TemporaryGroupAdmission(groups, invitation, leg)
                        .run(called, info.get(CALLING_GROUP_ID).orElseThrow());
                return;
            }
            GroupId own = info.get(ASSOCIATED_GROUP_ID).orElse(called);
            Optional<GroupId> temporary = Optional.of(called).filter(group -> !group.equals(own));

            new GroupAdmission(groups, new JoinRequest(invitation, leg, user, own, temporary)).run();
        });
    }

    @Override
    public void message(LegContent content, Consumer<LegResponse> reply) {
        new EmergencyAlerts(groups, content, reply).run();
    }
}
