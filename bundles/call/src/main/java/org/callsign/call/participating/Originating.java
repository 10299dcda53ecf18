package org.callsign.call.participating;

import static org.callsign.call.context.Refusal.present;
import static org.callsign.call.context.Refusal.require;
import static org.callsign.codec.McpttInfo.CLIENT_ID;
import static org.callsign.codec.McpttInfo.REQUEST_URI;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.Context;
import org.callsign.call.context.Procedure;
import org.callsign.call.context.Refusal;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Leg;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.ResourceLists;
import org.callsign.codec.SessionType;
import org.callsign.ports.call.SessionLink;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;
import org.callsign.site.Group;
import org.callsign.site.Site;
import org.callsign.site.User;

/** The originating participating function: tells a client's requests apart (TS 24.379 6.3.1.1). */
public final class Originating {
    private final Context context;
    private final Participation participation;

    public Originating(Context context, Participation participation) {
        this.context = context;
        this.participation = participation;
    }

    /** @param rejoins the session identity to which the INVITE was addressed, if any */
    public void invite(UserId user, Content content, Optional<Uri> rejoins, Leg leg) {
        Procedure procedure = context.answering(leg);
        procedure.run(() -> {
            User profile = present(context.site().user(user), Registrations.UNKNOWN);
            Optional<SessionLink> rejoined = rejoins.flatMap(participation.mappings()::mapped);
            require(rejoins.isPresent() == rejoined.isPresent(), Response.of(404));
            SessionType type = sessionType(content, rejoined);
            Content typed = content.with(content.info().with(SESSION_TYPE, type));
            if (rejoined.isPresent() || type == SessionType.PREARRANGED || type == SessionType.CHAT) {
                require(type == SessionType.PREARRANGED || type == SessionType.CHAT, Response.of(404));
                new GroupOrigination(context, participation, user, typed, rejoined).run(procedure, profile, leg);
            } else {
                NotOffered.check(type);
                new PrivateOrigination(context, participation, profile, typed).forward(leg);
            }
        });
    }

    /** 12.1.2.1. */
    public void message(UserId user, Content content, Consumer<Answer> reply) {
        Procedure procedure = context.answering(reply);
        procedure.run(() -> {
            McpttInfo info = content.info();
            NotOffered.check(content, present(context.site().user(user), Registrations.UNKNOWN));
            GroupId group = present(info.get(REQUEST_URI).map(GroupId::new), 404, Warning.NO_CONTROLLING_FUNCTION);
            CallFunction controlling = controlling(context, group);
            Screen screen = Seat.inGroup(user, group, context.site().peerServing(group.uri()))
                    .screen(context);
            PriorityRequest granted = PriorityRequest.ofMessage(info)
                    .authoriseParts(screen.rights().get());
            Content onward = screen.signed(content.with(granted.writtenInto(info)));
            ImplicitAffiliation affiliation = new ImplicitAffiliation(context, user, info.get(CLIENT_ID), group);
            Procedure.Step forward = () -> controlling.message(onward, answer -> {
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
    static CallFunction controlling(Context context, GroupId group) throws Refusal {
        Site site = context.site();
        require(
                site.group(group).isPresent()
                        || site.peerServing(group.uri()).isPresent()
                        || group.uri().host().equalsIgnoreCase(site.domain()),
                404,
                Warning.NO_CONTROLLING_FUNCTION);
        return context.routes().controlling(group);
    }

    /** Some clients leave the type out, and then the target tells. With no target either, it is not a call at all. */
    private SessionType sessionType(Content content, Optional<SessionLink> rejoined) throws Refusal {
        McpttInfo info = content.info();
        if (info.has(SESSION_TYPE)) {
            return present(info.get(SESSION_TYPE), Response.refusal(403, "that session-type is not offered"));
        }
        Site site = context.site();
        Optional<Uri> target = rejoined.map(call -> call.group().uri()).or(() -> info.get(REQUEST_URI));
        if (content.body().part(ResourceLists.class).isPresent()
                || target.map(UserId::new).flatMap(site::user).isPresent()) {
            return SessionType.PRIVATE;
        }
        Optional<Group> group = site.group(new GroupId(present(target, NotOffered.PRE_ESTABLISHED_SESSION)));
        return group.filter(known -> known.type() == Group.Type.CHAT).isPresent()
                ? SessionType.CHAT
                : SessionType.PREARRANGED;
    }
}
