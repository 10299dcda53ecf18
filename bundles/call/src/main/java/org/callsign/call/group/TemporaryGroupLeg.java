package org.callsign.call.group;

import static org.callsign.codec.McpttInfo.BROADCAST_IND;
import static org.callsign.codec.McpttInfo.CALLED_PARTY_ID;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.FLOOR_STATE;
import static org.callsign.codec.McpttInfo.REQUEST_URI;
import static org.callsign.codec.McpttInfo.REQUIRED;

import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallProcedure;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.controlling.CallConnection;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.persistence.CallRestoration;
import org.callsign.call.persistence.StoredSessionLink;
import org.callsign.call.persistence.UnrestorableCallException;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityNotification;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.FloorRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.kernel.Timer;
import org.callsign.ports.call.SessionLink;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.NegotiationOutcome;
import org.callsign.ports.media.Participant;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;
import org.callsign.site.Group;
import org.callsign.site.GroupMember;
import org.callsign.site.Site;

/** A constituent group's leg to the temporary group's call, which makes it a non-controlling function (TS 24.379 10.1.1.5). */
final class TemporaryGroupLeg {
    private final GroupCall call;
    private final CallContext context;
    private Optional<Signals> current = Optional.empty();
    private Optional<SessionLink> link = Optional.empty();
    private Timer retry = Timer.NONE;
    private int failures;

    TemporaryGroupLeg(GroupCall call) {
        this.call = call;
        context = call.context;
    }

    /** Whether there is a leg, connected or not yet. */
    boolean engaged() {
        return current.isPresent();
    }

    boolean merged() {
        return link.isPresent();
    }

    /** Whether our own INVITE to this group awaits its answer. */
    boolean isCalling(GroupId temporary) {
        return !merged()
                && current.filter(leg -> leg.outgoing && leg.temporary.equals(temporary))
                        .isPresent();
    }

    Optional<SessionLink> link() {
        return link;
    }

    Optional<GroupId> temporaryGroup() {
        return current.map(leg -> leg.temporary);
    }

    Optional<StoredGroupCall.Branch> stored() {
        return link.map(merged -> new StoredGroupCall.Branch(
                StoredSessionLink.of(merged), current.orElseThrow().connection.stored()));
    }

    void restore(StoredGroupCall.Branch stored, CallRestoration restoration) throws UnrestorableCallException {
        SessionLink controlling = stored.link().in(context.site());
        CallConnection connection = GroupCallStore.reopen(call, stored.connection(), restoration);
        connection.listen(engage(connection, controlling.group(), false, unheard -> {}));
        connection.keepIn(call.log().kept().part());
        link = Optional.of(controlling);
    }

    /** 6.3.4.1.4. The outcome is heard once the call is merged, or is alone again. */
    void call(GroupId temporary, LegContent basis, Consumer<SipResponse> outcome) {
        NegotiationOutcome<MediaLeg> media = call.media.offer(Participant.CONTROLLING);
        if (media.refusal().isPresent()) {
            outcome.accept(CallRefusedException.NO_PORTS);
            seekLater();
            return;
        }
        CallLeg.Pair pair = CallLeg.pair(context.loop());
        Signals leg = engage(
                new CallConnection(context.loop(), pair.inviting(), media.orElseThrow()), temporary, true, outcome);
        leg.connection.ringFor(SipTimers.TRANSACTION, leg);
        boolean required = call.groups.document(call.group).stream()
                .flatMap(group -> group.members().stream())
                .anyMatch(GroupMember::required);
        McpttInfo info = basis.info()
                .with(REQUEST_URI, temporary.uri())
                .with(CALLING_GROUP_ID, call.group)
                .with(FLOOR_STATE, floorState())
                .withOptional(REQUIRED, Optional.of(true).filter(yes -> required));
        LegContent content = basis.with(info).withOwn(media.orElseThrow().sdp());
        context.routes().controlling(temporary).invite(LegInvitation.from(call.identity, content), pair.invited());
    }

    /** Takes a running call into the temporary group's. */
    void merge(GroupId temporary) {
        if (!engaged() && !call.over()) {
            LegContent basis =
                    call.basis.withoutLocation().with(call.basis.info().without(BROADCAST_IND));
            call(temporary, call.standing().onto(basis), outcome -> {});
        }
    }

    /** Takes the controlling function's invitation, in place of our own to it if the two have crossed. */
    CallConnection invited(
            GroupId temporary, LegInvitation invitation, CallLeg leg, CallProcedure.Supplied<MediaLeg> media)
            throws CallRefusedException {
        Optional<Signals> crossed = current;
        crossed.ifPresent(own -> own.connection.release(LegContent.EMPTY));
        current = Optional.empty();
        Consumer<SipResponse> outcome = crossed.map(own -> own.outcome).orElse(unheard -> {});
        try {
            Signals signals = engage(new CallConnection(context.loop(), leg, media.get()), temporary, false, outcome);
            signals.offered =
                    Optional.of(new SessionLink(temporary, invitation.focus().orElseThrow(), invitation.peer()));
            signals.connection.listen(signals);
            return signals.connection;
        } catch (CallRefusedException noMedia) {
            outcome.accept(noMedia.response());
            throw noMedia;
        }
    }

    /** 10.1.1.5.2.2 and 10.1.1.5.2.3: answers the controlling function's invitation. */
    void accept(LegResponse success, LegContent invitation) {
        Signals leg = current.orElseThrow();
        McpttInfo info = McpttInfo.EMPTY.with(CALLED_PARTY_ID, call.group.uri()).with(FLOOR_STATE, floorState());
        leg.connection.accept(success.with(info), PriorityGrant.ORDINARY);
        connected(leg, leg.offered.orElseThrow(), invitation);
    }

    /** Passes a member's granted request on to the temporary group. */
    void forward(PriorityRequest granted, LegContent request, Consumer<LegResponse> reply) {
        PriorityNotification priorityNotification =
                PriorityNotification.of(context.site(), call.urgency(), granted, request);
        current.orElseThrow().connection.reinvite(priorityNotification.content(), reply);
    }

    /** 6.3.4.1.3. */
    void reportTalker(FloorRequest talker) {
        current.ifPresent(leg -> {
            McpttInfo info =
                    McpttInfo.EMPTY.with(REQUEST_URI, leg.temporary.uri()).with(CALLING_GROUP_ID, call.group);
            leg.connection
                    .leg()
                    .inform(LegContent.of(info, talker)
                            .with("Info-Package", ConstituentGroupLegs.FLOOR_REQUEST_PACKAGE));
        });
    }

    void siteChanged(Site before) {
        Optional<GroupId> was = before.temporaryGroupOf(call.group).map(Group::id);
        if (!was.equals(regroupedInto())) {
            current.filter(leg -> was.equals(Optional.of(leg.temporary))).ifPresent(leg -> {
                leg.connection.release(LegContent.EMPTY);
                leg.left(LegContent.EMPTY);
            });
            failures = 0;
            seek();
        }
    }

    void close() {
        retry.cancel();
        current.ifPresent(leg -> leg.connection.release(LegContent.EMPTY));
        current = Optional.empty();
        link = Optional.empty();
    }

    /** The temporary group's owner may learn of it later than this server. An emergency call is left alone meanwhile. */
    void seek() {
        if (call.urgency() != Urgency.EMERGENCY) {
            regroupedInto().ifPresent(this::merge);
        } else {
            seekLater();
        }
    }

    private void seekLater() {
        retry.cancel();
        if (regroupedInto().isPresent() && !call.over()) {
            retry = context.loop().after(SipTimers.backOff(++failures), this::seek);
        }
    }

    private Optional<GroupId> regroupedInto() {
        return context.site().temporaryGroupOf(call.group).map(Group::id);
    }

    private String floorState() {
        return call.talker().isPresent() ? McpttInfo.FLOOR_TAKEN : McpttInfo.FLOOR_IDLE;
    }

    private Signals engage(
            CallConnection connection, GroupId temporary, boolean outgoing, Consumer<SipResponse> outcome) {
        retry.cancel();
        current = Optional.of(new Signals(connection, temporary, outgoing, outcome));
        return current.get();
    }

    /** Both calls take the higher of their two priority states. */
    private void connected(Signals leg, SessionLink controlling, LegContent theirs) {
        link = Optional.of(controlling);
        failures = 0;
        leg.connection.keepIn(call.log().kept().part());
        call.restartDuration();
        call.groups.tell(listener -> listener.merged(call.session, controlling));
        PriorityRequest state = PriorityRequest.ofInvitation(theirs.info());
        if (state.urgency().compareTo(call.urgency()) < 0) {
            forward(call.standing().request(), LegContent.EMPTY, answer -> {});
        } else {
            call.groups.priorities.follow(call, state, theirs, Optional.empty());
        }
        call.setup().ifPresent(PrearrangedCallSetup::succeed);
        leg.outcome.accept(SipResponse.OK);
    }

    private final class Signals implements CallConnection.Owner {
        private final CallConnection connection;
        private final GroupId temporary;
        private final boolean outgoing;
        private final Consumer<SipResponse> outcome;
        private Optional<SessionLink> offered = Optional.empty();

        Signals(CallConnection connection, GroupId temporary, boolean outgoing, Consumer<SipResponse> outcome) {
            this.connection = connection;
            this.temporary = temporary;
            this.outgoing = outgoing;
            this.outcome = outcome;
        }

        @Override
        public void accepted(LegResponse acceptance) {
            connection.media().connect();
            Uri identity = acceptance.session().orElse(temporary.uri());
            connected(
                    this,
                    new SessionLink(temporary, identity, context.site().peerServing(temporary.uri())),
                    acceptance.content());
        }

        @Override
        public void failed(SipResponse refusal) {
            current = Optional.empty();
            outcome.accept(refusal);
            if (refusal.temporary() || refusal.status() == 404 || refusal.status() == 491) {
                seekLater();
            }
            call.review(false);
        }

        @Override
        public void modified(LegContent offer, Consumer<LegResponse> reply) {
            context.answering(connection.leg(), reply).run(() -> {
                LegResponse success = connection.answer(offer, Urgency.NORMAL);
                call.groups.priorities.follow(
                        call, PriorityRequest.ofModification(offer.info()), offer, Optional.empty());
                reply.accept(success);
            });
        }

        /** 10.1.1.5.2.4: the group is its own controlling function again, and keeps the call's priority state. */
        @Override
        public void left(LegContent farewell) {
            if (!merged() && outgoing) {
                failed(SipResponse.of(487));
            } else if (!merged() || ConstituentGroupLegs.endsTheCall(farewell)) {
                call.release(LegContent.EMPTY.with(farewell.body()));
            } else {
                SessionLink was = link.orElseThrow();
                close();
                call.groups.tell(listener -> listener.split(call.session, was));
                GroupPriorityChanges priorities = call.groups.priorities;
                priorities.record(
                        call.group,
                        PriorityNotification.of(
                                context.site(),
                                priorities.states.of(call.group),
                                call.standing().request(),
                                LegContent.EMPTY));
                call.restartDuration();
                call.review(false);
            }
        }
    }
}
