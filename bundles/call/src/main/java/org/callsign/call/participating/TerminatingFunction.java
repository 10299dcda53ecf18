package org.callsign.call.participating;

import static java.util.stream.Collectors.toSet;
import static org.callsign.call.context.CallRefusedException.present;
import static org.callsign.call.context.CallRefusedException.require;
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
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.definition.GroupCallKind;
import org.callsign.call.definition.GroupCallKinds;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.leg.LegResponse;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;
import org.callsign.site.AllowedAliases;
import org.callsign.site.User;
import org.callsign.site.UserPermission;

/** The terminating participating function: which of a user's clients a request reaches, if any. */
public final class TerminatingFunction implements CallFunction {
    private static final SipResponse NOT_LOGGED_ON = SipResponse.refusal(404, "the callee is unknown or not logged on");

    private final CallContext context;
    private final GroupCallParticipation participation;

    public TerminatingFunction(CallContext context, GroupCallParticipation participation) {
        this.context = context;
        this.participation = participation;
    }

    @Override
    public void invite(LegInvitation invitation, CallLeg leg) {
        context.answering(leg).run(() -> {
            McpttInfo info = invitation.info();
            require(invitation.focus().isPresent(), 403, McpttWarning.ISFOCUS_NOT_ASSIGNED);
            UserId user = addressee(info);
            Optional<GroupId> group = info.get(ASSOCIATED_GROUP_ID).or(() -> info.get(CALLING_GROUP_ID));
            SessionType type =
                    info.get(SESSION_TYPE).orElse(group.isPresent() ? SessionType.PREARRANGED : SessionType.PRIVATE);
            UnsupportedServices.check(type);
            Optional<GroupCallKind> kind = GroupCallKinds.of(type);
            boolean inGroup = kind.isPresent();
            List<RegistrationBinding> clients =
                    inGroup ? checkGroup(user, kind.get(), group, info) : checkPrivate(user, type, info);
            new TerminatingInvitation(context, participation, invitation, leg, user, group.filter(any -> inGroup))
                    .ring(clients);
        });
    }

    /** TS 24.379 10.1.1.3.2 and 10.1.2.3.1.3. */
    private List<RegistrationBinding> checkGroup(
            UserId user, GroupCallKind kind, Optional<GroupId> group, McpttInfo info) throws CallRefusedException {
        List<RegistrationBinding> clients = affiliated(user, group, info);
        if (kind.usesAnswerMode()) {
            return withAnswerMode(clients);
        }
        require(!clients.isEmpty(), NOT_LOGGED_ON);
        return clients;
    }

    /** 11.1.1.3.2. */
    private List<RegistrationBinding> checkPrivate(UserId user, SessionType type, McpttInfo info)
            throws CallRefusedException {
        List<RegistrationBinding> all = context.registrations().of(user);
        require(!all.isEmpty(), NOT_LOGGED_ON);
        List<RegistrationBinding> clients = type == SessionType.PRIVATE ? withAnswerMode(all) : all;
        User callee = present(context.site().user(user), NOT_LOGGED_ON);
        require(callee.may(UserPermission.PRIVATE_CALL_PARTICIPATION), 403, McpttWarning.MAY_NOT_BE_CALLED);
        UserId caller =
                present(info.get(CALLING_USER_ID), SipResponse.refusal(400, "mcptt-calling-user-id is missing"));
        require(
                type != SessionType.PRIVATE || callee.mayBeCalledBy(caller),
                403,
                McpttWarning.MAY_NOT_BE_CALLED_BY_THIS_USER);
        AllowedAliases allowed = info.get(CALLED_FUNCTIONAL_ALIAS_URI)
                .map(callee::allowedAliases)
                .orElse(AllowedAliases.ANY);
        require(
                info.get(FUNCTIONAL_ALIAS_URI).map(allowed::mayBeCalledFrom).orElse(true),
                403,
                McpttWarning.ALIAS_MAY_NOT_BE_CALLED_FROM_ALIAS);
        return clients;
    }

    /** 12.1.2.2 and 12.1.2.3. It is delivered once any client has it. */
    @Override
    public void message(LegContent content, Consumer<LegResponse> reply) {
        context.answering(reply).run(() -> {
            McpttInfo info = content.info();
            UserId user = addressee(info);
            boolean receipt = info.has(ALERT_IND_RCVD) || info.has(EMERGENCY_IND_RCVD);
            List<RegistrationBinding> clients = receipt
                    ? showing(
                            context.registrations().of(user),
                            info.get(CLIENT_ID).stream().collect(toSet()))
                    : affiliated(user, info.get(ASSOCIATED_GROUP_ID).or(() -> info.get(CALLING_GROUP_ID)), info);
            require(!clients.isEmpty(), NOT_LOGGED_ON);
            List<LegResponse> answers = new ArrayList<>();
            for (RegistrationBinding client : clients) {
                context.functions().client(client).message(content, answer -> {
                    boolean open = answers.stream().noneMatch(LegResponse::success);
                    answers.add(answer);
                    if (open && (answer.success() || answers.size() == clients.size())) {
                        reply.accept(answer);
                    }
                });
            }
        });
    }

    /** The one affiliated client that the request names, or else all of them. */
    private List<RegistrationBinding> affiliated(UserId user, Optional<GroupId> group, McpttInfo info)
            throws CallRefusedException {
        Set<ClientId> affiliated = group.flatMap(
                        id -> context.optionalServices().servedAffiliations().map(served -> served.clients(user, id)))
                .orElse(Set.of());
        return showing(
                context.registrations().of(user),
                info.get(CLIENT_ID).filter(affiliated::contains).map(Set::of).orElse(affiliated));
    }

    /** The bindings that may be one of these clients; all, if none is named. */
    private static List<RegistrationBinding> showing(List<RegistrationBinding> bindings, Set<ClientId> clients) {
        return bindings.stream()
                .filter(binding -> clients.isEmpty()
                        || binding.clients().isEmpty()
                        || !Collections.disjoint(binding.clients(), clients))
                .toList();
    }

    private static List<RegistrationBinding> withAnswerMode(List<RegistrationBinding> clients)
            throws CallRefusedException {
        List<RegistrationBinding> ready = clients.stream()
                .filter(client -> client.answerMode().isPresent())
                .toList();
        require(!ready.isEmpty(), 480, McpttWarning.NO_SERVICE_SETTINGS);
        return ready;
    }

    private static UserId addressee(McpttInfo info) throws CallRefusedException {
        return new UserId(present(info.get(REQUEST_URI), NOT_LOGGED_ON));
    }
}
