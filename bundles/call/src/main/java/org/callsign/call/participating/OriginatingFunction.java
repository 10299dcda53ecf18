package org.callsign.call.participating;

import static org.callsign.call.context.CallRefusedException.present;
import static org.callsign.call.context.CallRefusedException.require;
import static org.callsign.codec.McpttInfo.CLIENT_ID;
import static org.callsign.codec.McpttInfo.REQUEST_URI;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallProcedure;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.definition.GroupCallKinds;
import org.callsign.call.definition.GroupDefinition;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.ResourceLists;
import org.callsign.codec.SessionType;
import org.callsign.ports.call.SessionLink;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;
import org.callsign.site.Site;
import org.callsign.site.User;

/** The originating participating function: tells a client's requests apart (TS 24.379 6.3.1.1). */
public final class OriginatingFunction {
    private final CallContext context;
    private final GroupCallParticipation participation;

    public OriginatingFunction(CallContext context, GroupCallParticipation participation) {
        this.context = context;
        this.participation = participation;
    }

    /** @param rejoins the session identity to which the INVITE was addressed, if any */
    public void invite(UserId user, LegContent content, Optional<Uri> rejoins, CallLeg leg) {
        CallProcedure procedure = context.answering(leg);
        procedure.run(() -> {
            User profile = present(context.site().user(user), Registrations.UNKNOWN);
            Optional<SessionLink> rejoined = rejoins.flatMap(participation.mappings()::mapped);
            require(rejoins.isPresent() == rejoined.isPresent(), SipResponse.of(404));
            SessionType type = sessionType(content, rejoined);
            LegContent typed = content.with(content.info().with(SESSION_TYPE, type));
            boolean inGroup = GroupCallKinds.of(type).isPresent();
            if (rejoined.isPresent() || inGroup) {
                require(inGroup, SipResponse.of(404));
                new GroupOrigination(context, participation, user, typed, rejoined).run(procedure, profile, leg);
            } else {
                UnsupportedServices.check(type);
                new PrivateOrigination(context, participation, profile, typed).forward(leg);
            }
        });
    }

    /** An emergency alert or a cancellation from a client (12.1.2.1). */
    public void message(UserId user, LegContent content, Consumer<LegResponse> reply) {
        CallProcedure procedure = context.answering(reply);
        procedure.run(() -> {
            McpttInfo info = content.info();
            UnsupportedServices.check(content, present(context.site().user(user), Registrations.UNKNOWN));
            GroupId group = present(info.get(REQUEST_URI).map(GroupId::new), 404, McpttWarning.NO_CONTROLLING_FUNCTION);
            CallFunction controlling = controlling(context, group);
            OriginatingChecks originatingChecks = BridgeIdentity.inGroup(
                            user, group, context.site().peerServing(group.uri()))
                    .originatingChecks(context);
            PriorityRequest granted = PriorityRequest.ofMessage(info)
                    .authoriseParts(originatingChecks.permissions().get());
            LegContent forwarded = originatingChecks.withAssertedSender(content.with(granted.writtenInto(info)));
            CallImplicitAffiliation affiliation =
                    new CallImplicitAffiliation(context, user, info.get(CLIENT_ID), group);
            CallProcedure.Step forward = () -> controlling.message(forwarded, answer -> {
                affiliation.settle(answer.success());
                reply.accept(answer);
            });
            if (granted.alert() == PriorityRequest.Alert.RAISE) {
                affiliation.begin(procedure, true, forward);
            } else {
                forward.run();
            }
        });
    }

    /** A group in this server's own domain is its own, whether it exists or not. */
    static CallFunction controlling(CallContext context, GroupId group) throws CallRefusedException {
        Site site = context.site();
        require(
                site.group(group).isPresent()
                        || site.peerServing(group.uri()).isPresent()
                        || group.uri().host().equalsIgnoreCase(site.domain()),
                404,
                McpttWarning.NO_CONTROLLING_FUNCTION);
        return context.functions().controlling(group);
    }

    /** Some clients leave the type out, and then the target tells. With no target either, it is not a call at all. */
    private SessionType sessionType(LegContent content, Optional<SessionLink> rejoined) throws CallRefusedException {
        McpttInfo info = content.info();
        if (info.has(SESSION_TYPE)) {
            return present(info.get(SESSION_TYPE), SipResponse.refusal(403, "that session-type is not offered"));
        }
        Site site = context.site();
        Optional<Uri> target = rejoined.map(call -> call.group().uri()).or(() -> info.get(REQUEST_URI));
        if (content.body().part(ResourceLists.class).isPresent()
                || target.map(UserId::new).flatMap(site::user).isPresent()) {
            return SessionType.PRIVATE;
        }
        GroupId group = new GroupId(present(target, UnsupportedServices.PRE_ESTABLISHED_SESSION));
        return GroupDefinition.inSite(site, group)
                .map(GroupDefinition::kind)
                .orElseGet(() -> GroupCallKinds.askedBy(info))
                .sessionType();
    }
}
