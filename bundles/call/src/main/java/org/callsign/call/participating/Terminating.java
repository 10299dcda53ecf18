package org.callsign.call.participating;

import static java.util.stream.Collectors.toSet;
import static org.callsign.call.context.Refusal.present;
import static org.callsign.call.context.Refusal.require;
import static org.callsign.codec.McpttInfo.ALERT_IND_RCVD;
import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLED_FUNCTIONAL_ALIAS_URI;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.CLIENT_ID;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND_RCVD;
import static org.callsign.codec.McpttInfo.FUNCTIONAL_ALIAS_URI;
import static org.callsign.codec.McpttInfo.REQUEST_URI;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.call.context.Context;
import org.callsign.call.context.Refusal;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Invitation;
import org.callsign.call.leg.Leg;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.ports.registration.Binding;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;
import org.callsign.site.AllowedAliases;
import org.callsign.site.User;
import org.callsign.site.UserPermission;

/** The terminating participating function: which of a user's clients a request reaches, if any. */
public final class Terminating implements CallFunction {
    private static final Response NOT_LOGGED_ON = Response.refusal(404, "the callee is unknown or not logged on");

    private final Context context;
    private final Participation participation;

    public Terminating(Context context, Participation participation) {
        this.context = context;
        this.participation = participation;
    }

    @Override
    public void invite(Invitation invitation, Leg leg) {
        context.answering(leg).run(() -> {
            McpttInfo info = invitation.info();
            require(invitation.focus().isPresent(), 403, Warning.ISFOCUS_NOT_ASSIGNED);
            UserId user = addressee(info);
            Optional<GroupId> group = info.get(ASSOCIATED_GROUP_ID).or(() -> info.get(CALLING_GROUP_ID));
            SessionType type =
                    info.get(SESSION_TYPE).orElse(group.isPresent() ? SessionType.PREARRANGED : SessionType.PRIVATE);
            NotOffered.check(type);
            boolean inGroup = type == SessionType.PREARRANGED || type == SessionType.CHAT;
            List<Binding> clients = inGroup ? checkGroup(user, type, group, info) : checkPrivate(user, type, info);
            new Delivery(context, participation, invitation, leg, user, group.filter(any -> inGroup)).ring(clients);
        });
    }

    /** 10.1.1.3.2 and 10.1.2.3.1.3. */
    private List<Binding> checkGroup(UserId user, SessionType type, Optional<GroupId> group, McpttInfo info)
            throws Refusal {
        List<Binding> clients = affiliated(user, group, info);
        if (type == SessionType.PREARRANGED) {
            return withAnswerMode(clients);
        }
        require(!clients.isEmpty(), NOT_LOGGED_ON);
        return clients;
    }

    /** 11.1.1.3.2. */
    private List<Binding> checkPrivate(UserId user, SessionType type, McpttInfo info) throws Refusal {
        List<Binding> all = context.registrations().of(user);
        require(!all.isEmpty(), NOT_LOGGED_ON);
        List<Binding> clients = type == SessionType.PRIVATE ? withAnswerMode(all) : all;
        User callee = present(context.site().user(user), NOT_LOGGED_ON);
        require(callee.may(UserPermission.PRIVATE_CALL_PARTICIPATION), 403, Warning.MAY_NOT_BE_CALLED);
        UserId caller = present(info.get(CALLING_USER_ID), Response.refusal(400, "mcptt-calling-user-id is missing"));
        require(
                type != SessionType.PRIVATE || callee.mayBeCalledBy(caller),
                403,
                Warning.MAY_NOT_BE_CALLED_BY_THIS_USER);
        AllowedAliases allowed = info.get(CALLED_FUNCTIONAL_ALIAS_URI)
                .map(callee::allowedAliases)
                .orElse(AllowedAliases.ANY);
        require(
                info.get(FUNCTIONAL_ALIAS_URI).map(allowed::mayBeCalledFrom).orElse(true),
                403,
                Warning.ALIAS_MAY_NOT_BE_CALLED_FROM_ALIAS);
        return clients;
    }

    /** 12.1.2.2 and 12.1.2.3. It is delivered once any client has it. */
    @Override
    public void message(Content content, Consumer<Answer> reply) {
        context.answering(reply).run(() -> {
            McpttInfo info = content.info();
            UserId user = addressee(info);
            boolean receipt = info.has(ALERT_IND_RCVD) || info.has(EMERGENCY_IND_RCVD);
            List<Binding> clients = receipt
                    ? showing(
                            context.registrations().of(user),
                            info.get(CLIENT_ID).stream().collect(toSet()))
                    : affiliated(user, info.get(ASSOCIATED_GROUP_ID).or(() -> info.get(CALLING_GROUP_ID)), info);
            require(!clients.isEmpty(), NOT_LOGGED_ON);
            List<Answer> answers = new ArrayList<>();
            for (Binding client : clients) {
                context.routes().client(client).message(content, answer -> {
                    boolean open = answers.stream().noneMatch(Answer::success);
                    answers.add(answer);
                    if (open && (answer.success() || answers.size() == clients.size())) {
                        reply.accept(answer);
                    }
                });
            }
        });
    }

    /** The one affiliated client that the request names, or else all of them. */
    private List<Binding> affiliated(UserId user, Optional<GroupId> group, McpttInfo info) throws Refusal {
        Set<ClientId> affiliated = group.flatMap(
                        id -> context.neighbours().servedAffiliations().map(served -> served.clients(user, id)))
                .orElse(Set.of());
        return showing(
                context.registrations().of(user),
                info.get(CLIENT_ID).filter(affiliated::contains).map(Set::of).orElse(affiliated));
    }

    /** The bindings that may be one of these clients; all, if none is named. */
    private static List<Binding> showing(List<Binding> bindings, Set<ClientId> clients) {
        return bindings.stream()
                .filter(binding -> clients.isEmpty()
                        || binding.clients().isEmpty()
                        || !Collections.disjoint(binding.clients(), clients))
                .toList();
    }

    private static List<Binding> withAnswerMode(List<Binding> clients) throws Refusal {
        List<Binding> ready = clients.stream()
                .filter(client -> client.answerMode().isPresent())
                .toList();
        require(!ready.isEmpty(), 480, Warning.NO_SERVICE_SETTINGS);
        return ready;
    }

    private static UserId addressee(McpttInfo info) throws Refusal {
        return new UserId(present(info.get(REQUEST_URI), NOT_LOGGED_ON));
    }
}
