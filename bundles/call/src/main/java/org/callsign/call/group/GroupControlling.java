package org.callsign.call.group;

import static org.callsign.call.context.Refusal.present;
import static org.callsign.call.context.Refusal.require;
import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Invitation;
import org.callsign.call.leg.Leg;
import org.callsign.codec.McpttInfo;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;

/** Tells apart the group requests that reach the controlling PSI (TS 24.379 6.3.1.1). */
public record GroupControlling(Groups groups) implements CallFunction {
    @Override
    public void invite(Invitation invitation, Leg leg) {
        groups.context.answering(leg).run(() -> {
            McpttInfo info = invitation.info();
            UserId user = present(info.get(CALLING_USER_ID), Response.refusal(400, "mcptt-calling-user-id is missing"));
            if (invitation.rejoins().isPresent()) {
                GroupCall call = present(invitation.rejoins().flatMap(groups::callWith), Response.of(404));
                require(!info.has(CALLING_GROUP_ID), Response.refusal(403, "only a user rejoins"));
                new GroupAdmission(groups, new Applicant(invitation, leg, user, call.group, Optional.empty())).run();
                return;
            }
            GroupId called = new GroupId(present(info.get(REQUEST_URI), 404, Warning.NO_GROUP_DOCUMENT));
            if (info.has(CALLING_GROUP_ID)) {
                new TemporaryAdmission(groups, invitation, leg)
                        .run(called, info.get(CALLING_GROUP_ID).orElseThrow());
                return;
            }
            GroupId own = info.get(ASSOCIATED_GROUP_ID).orElse(called);
            Optional<GroupId> temporary = Optional.of(called).filter(group -> !group.equals(own));

            new GroupAdmission(groups, new Applicant(invitation, leg, user, own, temporary)).run();
        });
    }

    @Override
    public void message(Content content, Consumer<Answer> reply) {
        new Alerts(groups, content, reply).run();
    }
}
