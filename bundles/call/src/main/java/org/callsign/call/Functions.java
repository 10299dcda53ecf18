package org.callsign.call;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.Context;
import org.callsign.call.context.Neighbours;
import org.callsign.call.context.Routes;
import org.callsign.call.controlling.Calls;
import org.callsign.call.group.GroupControlling;
import org.callsign.call.group.Groups;
import org.callsign.call.keep.Keeper;
import org.callsign.call.keep.Restoration;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Invitation;
import org.callsign.call.leg.Leg;
import org.callsign.call.leg.SessionIdentities;
import org.callsign.call.participating.Originating;
import org.callsign.call.participating.Participation;
import org.callsign.call.participating.Terminating;
import org.callsign.call.priority.PrivateEmergencies;
import org.callsign.call.privatecall.PrivateAdmission;
import org.callsign.call.wire.Dialogs;
import org.callsign.call.wire.RemoteFunction;
import org.callsign.codec.ReleaseReason;
import org.callsign.kernel.Loop;
import org.callsign.ports.media.Media;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.registration.Binding;
import org.callsign.sip.Sip;
import org.callsign.site.Directory;
import org.callsign.site.Peer;
import org.callsign.site.Site;
import org.callsign.site.User;

/** The call functions of one server, joined to each other and to SIP. */
final class Functions implements Routes {
    final Dialogs dialogs;
    final Calls calls;
    final Participation participation;
    final Groups groups;
    final Reception reception;
    final PrivateEmergencies privateEmergencies;

    private final Context context;
    private final PrivateAdmission privateCalls;
    private final CallFunction controlling;
    private final CallFunction terminating;

    /** Reads the store, so it is called off the loop. */
    Functions(Loop loop, Sip sip, Directory directory, Policies policies, Media media, Neighbours neighbours) {
        Keeper keeper = new Keeper(loop);
        SessionIdentities identities = new SessionIdentities(loop);
        context = new Context(loop, directory, policies, media, keeper, identities, neighbours, this);
        dialogs = new Dialogs(loop, sip, keeper, identities);
        calls = new Calls(context);
        participation = new Participation(context);
        groups = new Groups(context, calls, participation.mappings()::ended);
        privateEmergencies = new PrivateEmergencies(loop);
        privateCalls = new PrivateAdmission(context, calls, privateEmergencies);
        controlling = new Local(loop, new Controlling(context, privateCalls, new GroupControlling(groups)));
        terminating = new Local(loop, new Terminating(context, participation));
        reception = new Reception(
                context,
                dialogs,
                new UnknownDialogs(context, sip),
                new Originating(context, participation),
                terminating,
                controlling);
    }

    /** Brings back the stored calls. The dialogs come last, so that they send only what no call has had sent. */
    void start() {
        Restoration restoration = new Restoration(context.loop());
        groups.start(restoration);
        privateCalls.restore(restoration);
        participation.restore(restoration);
        dialogs.restore(restoration);
        restoration.then(this::dropRemovedUsers);
        restoration.then(calls::reviewAliases);
        restoration.then(calls::prioritiseAll);
        restoration.finish(context.keeper());
    }

    void siteChanged(Site before) {
        dropRemovedUsers();
        groups.siteChanged(before);
        calls.prioritiseAll();
    }

    /** Ends the calls of each user who is disabled, deleted or now served by a peer, whoever controls those calls. */
    private void dropRemovedUsers() {
        Site site = context.site();
        dialogs.hangUpClients(
                user -> site.user(user).filter(User::enabled).isEmpty()
                        || site.peerServing(user.uri()).isPresent(),
                Content.because(ReleaseReason.ADMINISTRATOR_ACTION));
        privateEmergencies.forgetRemovedUsers(site);
    }

    /** Leaves the established calls in the store, for whoever starts next. */
    void suspend() {
        dialogs.closeEarly();
        calls.withdrawQuestions();
        context.keeper().suspend();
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
    public CallFunction client(Binding binding) {
        return RemoteFunction.client(dialogs, context.site(), binding);
    }

    private Optional<CallFunction> atPeer(Identity served, Function<Peer, Uri> psi) {
        Site site = context.site();
        return site.peerServing(served.uri()).map(peer -> RemoteFunction.at(dialogs, site, peer, psi.apply(peer)));
    }

    /** A function of this server. Like a peer's, it acts and answers in later steps. */
    private record Local(Loop loop, CallFunction function) implements CallFunction {
        @Override
        public void invite(Invitation invitation, Leg leg) {
            loop.execute(() -> function.invite(invitation, leg));
        }

        @Override
        public void message(Content content, Consumer<Answer> reply) {
            loop.execute(() -> function.message(content, loop.reply(reply)::send));
        }
    }
}
