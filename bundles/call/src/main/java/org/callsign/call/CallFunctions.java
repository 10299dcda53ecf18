package org.callsign.call;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallFunctionLocator;
import org.callsign.call.context.CallOptionalServices;
import org.callsign.call.controlling.ControlledCalls;
import org.callsign.call.group.GroupCalls;
import org.callsign.call.group.GroupControllingFunction;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.leg.SessionIdentities;
import org.callsign.call.participating.GroupCallParticipation;
import org.callsign.call.participating.OriginatingFunction;
import org.callsign.call.participating.TerminatingFunction;
import org.callsign.call.persistence.CallRestoration;
import org.callsign.call.persistence.CallStore;
import org.callsign.call.priority.PrivateEmergencies;
import org.callsign.call.privatecall.PrivateAdmission;
import org.callsign.call.signalling.CallDialogs;
import org.callsign.call.signalling.RemoteCallFunction;
import org.callsign.codec.ReleaseReason;
import org.callsign.kernel.Loop;
import org.callsign.ports.media.Media;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.sip.SipService;
import org.callsign.site.Directory;
import org.callsign.site.Peer;
import org.callsign.site.Site;
import org.callsign.site.User;

/** The call functions of one server, joined to each other and to SIP. */
final class CallFunctions implements CallFunctionLocator {
    final CallDialogs dialogs;
    final ControlledCalls calls;
    final GroupCallParticipation participation;
    final GroupCalls groups;
    final CallRequestRouter router;
    final PrivateEmergencies privateEmergencies;

    private final CallContext context;
    private final PrivateAdmission privateCalls;
    private final CallFunction controlling;
    private final CallFunction terminating;

    /** Reads the store, so it is called off the loop. */
    CallFunctions(
            Loop loop,
            SipService sip,
            Directory directory,
            Policies policies,
            Media media,
            CallOptionalServices optionalServices) {
        CallStore callStore = new CallStore(loop);
        SessionIdentities identities = new SessionIdentities(loop);
        context = new CallContext(loop, directory, policies, media, callStore, identities, optionalServices, this);
        dialogs = new CallDialogs(loop, sip, callStore, identities);
        calls = new ControlledCalls(context);
        participation = new GroupCallParticipation(context);
        groups = new GroupCalls(context, calls, participation.mappings()::ended);
        privateEmergencies = new PrivateEmergencies(loop);
        privateCalls = new PrivateAdmission(context, calls, privateEmergencies);
        controlling =
                new Local(loop, new ControllingFunction(context, privateCalls, new GroupControllingFunction(groups)));
        terminating = new Local(loop, new TerminatingFunction(context, participation));
        router = new CallRequestRouter(
                context,
                dialogs,
                new UnknownDialogHandler(context, sip),
                new OriginatingFunction(context, participation),
                terminating,
                controlling);
    }

    /** Restores the stored calls. Dialogs come last, so that they do not repeat a re-INVITE that a call has sent. */
    void start() {
        CallRestoration restoration = new CallRestoration(context.loop());
        groups.start(restoration);
        privateCalls.restore(restoration);
        participation.restore(restoration);
        dialogs.restore(restoration);
        restoration.then(this::dropRemovedUsers);
        restoration.then(calls::reviewAliases);
        restoration.then(calls::refreshFloorPriorities);
        restoration.finish(context.callStore());
    }

    void siteChanged(Site before) {
        dropRemovedUsers();
        groups.siteChanged(before);
        calls.refreshFloorPriorities();
    }

    /** Ends the calls of each user who is disabled, deleted or now served by a peer, whoever controls those calls. */
    private void dropRemovedUsers() {
        Site site = context.site();
        dialogs.hangUpClients(
                user -> site.user(user).filter(User::enabled).isEmpty()
                        || site.peerServing(user.uri()).isPresent(),
                LegContent.because(ReleaseReason.ADMINISTRATOR_ACTION));
        privateEmergencies.forgetRemovedUsers(site);
    }

    /** Stops, and leaves the established calls in the store for the next start. */
    void suspend() {
        dialogs.closeEarly();
        calls.withdrawQuestions();
        context.callStore().suspend();
    }

    @Override
    public CallFunction privateControlling() {
        return controlling;
    }

    @Override
    public CallFunction controlling(GroupId group) {
        return atPeer(group, Peer::controlling).orElse(controlling);
    }

    @Override
    public CallFunction terminating(UserId user) {
        return atPeer(user, Peer::participating).orElse(terminating);
    }

    @Override
    public CallFunction client(RegistrationBinding binding) {
        return RemoteCallFunction.client(dialogs, context.site(), binding);
    }

    private Optional<CallFunction> atPeer(Identity served, Function<Peer, Uri> psi) {
        Site site = context.site();
        return site.peerServing(served.uri()).map(peer -> RemoteCallFunction.at(dialogs, site, peer, psi.apply(peer)));
    }

    /** A function of this server. Like a peer's, it acts and answers in later steps. */
    private record Local(Loop loop, CallFunction function) implements CallFunction {
        @Override
        public void invite(LegInvitation invitation, CallLeg leg) {
            loop.execute(() -> function.invite(invitation, leg));
        }

        @Override
        public void message(LegContent content, Consumer<LegResponse> reply) {
            loop.execute(() -> function.message(content, loop.reply(reply)::send));
        }
    }
}
