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
import org.callsign.call.definition.GroupDefinition;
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
import org.callsign.site.Site;

/**
 * A constituent group's leg to the temporary group's call. With it, the group's function is a non-controlling function
 * (TS 24.379 10.1.1.5).
 */
final class TemporaryGroupLeg {
    private final GroupCall call;
    private final CallContext context;
    private final GroupPriorityChanges priorities;
    private final GroupCallListeners listeners;
    private Optional<ControllingLeg> current = Optional.empty();
    private Optional<SessionLink> link = Optional.empty();
    private Timer retry = Timer.NONE;
    private int failures;

    TemporaryGroupLeg(GroupCall call, GroupPriorityChanges priorities, GroupCallListeners listeners) {
        this.call = call;
        this.priorities = priorities;
        this.listeners = listeners;
        context = call.context;
    }

    /** Whether there is a leg, connected or not yet. */
    boolean exists() {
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
        connection.listen(attach(connection, controlling.group(), false, ignored -> {}));
        connection.storeIn(call.log().storeEntry().part());
        link = Optional.of(controlling);
    }

    /**
     * Invites the temporary group (6.3.4.1.4). {@code outcome} runs when the call is merged or the attempt has failed.
     */
    void call(GroupId temporary, LegContent template, Consumer<SipResponse> outcome) {
        NegotiationOutcome<MediaLeg> media = call.media.offer(Participant.CONTROLLING);
        if (media.refusal().isPresent()) {
            outcome.accept(CallRefusedException.NO_PORTS);
            retryMergeLater();
            return;
        }
        CallLeg.Pair pair = CallLeg.pair(context.loop());
        ControllingLeg leg = attach(
                new CallConnection(context.loop(), pair.inviting(), media.orElseThrow()), temporary, true, outcome);
        leg.connection.ringFor(SipTimers.TRANSACTION, leg);
        boolean required =
                call.definition().filter(GroupDefinition::hasRequiredMembers).isPresent();
        McpttInfo info = template.info()
                .with(REQUEST_URI, temporary.uri())
                .with(CALLING_GROUP_ID, call.group)
                .with(FLOOR_STATE, floorState())
                .withOptional(REQUIRED, Optional.of(true).filter(yes -> required));
        LegContent content = template.with(info).withOwn(media.orElseThrow().sdp());
        context.functions().controlling(temporary).invite(LegInvitation.from(call.identity, content), pair.invited());
    }

    /** Takes a running call into the temporary group's. */
    void merge(GroupId temporary) {
        if (!exists() && !call.over()) {
            LegContent template =
                    call.template.withoutLocation().with(call.template.info().without(BROADCAST_IND));
            call(temporary, call.currentPriority().onto(template), outcome -> {});
        }
    }

    /** Takes the controlling function's invitation, in place of our own to it if the two have crossed. */
    CallConnection invited(
            GroupId temporary, LegInvitation invitation, CallLeg leg, CallProcedure.SupplyingStep<MediaLeg> media)
            throws CallRefusedException {
        Optional<ControllingLeg> crossed = current;
        crossed.ifPresent(own -> own.connection.release(LegContent.EMPTY));
        current = Optional.empty();
        Consumer<SipResponse> outcome = crossed.map(own -> own.outcome).orElse(ignored -> {});
        try {
            ControllingLeg accepted =
                    attach(new CallConnection(context.loop(), leg, media.get()), temporary, false, outcome);
            accepted.offered =
                    Optional.of(new SessionLink(temporary, invitation.focus().orElseThrow(), invitation.peer()));
            accepted.connection.listen(accepted);
            return accepted.connection;
        } catch (CallRefusedException noMedia) {
            outcome.accept(noMedia.response());
            throw noMedia;
        }
    }

    /** 10.1.1.5.2.2 and 10.1.1.5.2.3: answers the controlling function's invitation. */
    void accept(LegResponse success, LegContent invitation) {
        ControllingLeg leg = current.orElseThrow();
        McpttInfo info = McpttInfo.EMPTY.with(CALLED_PARTY_ID, call.group.uri()).with(FLOOR_STATE, floorState());
        leg.connection.accept(success.with(info), PriorityGrant.ORDINARY);
        connected(leg, leg.offered.orElseThrow(), invitation);
    }

    /** Passes a member's granted request on to the temporary group. */
    void forward(PriorityRequest granted, LegContent request, Consumer<LegResponse> reply) {
        PriorityNotification notification = PriorityNotification.of(context.site(), call.urgency(), granted, request);
        current.orElseThrow().connection.reinvite(notification.content(), reply);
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
            mergeIfRegrouped();
        }
    }

    void close() {
        retry.cancel();
        current.ifPresent(leg -> leg.connection.release(LegContent.EMPTY));
        current = Optional.empty();
        link = Optional.empty();
    }

    /**
     * Merges the call if the site has regrouped its group. Attempts are repeated, since the temporary group's owner may
     * learn of the regrouping later than this server. An emergency call waits until the emergency ends.
     */
    void mergeIfRegrouped() {
        if (call.urgency() != Urgency.EMERGENCY) {
            regroupedInto().ifPresent(this::merge);
        } else {
            retryMergeLater();
        }
    }

    private void retryMergeLater() {
        retry.cancel();
        if (regroupedInto().isPresent() && !call.over()) {
            retry = context.loop().after(SipTimers.backOff(++failures), this::mergeIfRegrouped);
        }
    }

    private Optional<GroupId> regroupedInto() {
        return context.site().temporaryGroupOf(call.group).map(Group::id);
    }

    private String floorState() {
        return call.talker().isPresent() ? McpttInfo.FLOOR_TAKEN : McpttInfo.FLOOR_IDLE;
    }

    private ControllingLeg attach(
            CallConnection connection, GroupId temporary, boolean outgoing, Consumer<SipResponse> outcome) {
        retry.cancel();
        current = Optional.of(new ControllingLeg(connection, temporary, outgoing, outcome));
        return current.get();
    }

    /** Both calls take the higher of their two priority states. */
    private void connected(ControllingLeg leg, SessionLink controlling, LegContent theirs) {
        link = Optional.of(controlling);
        failures = 0;
        leg.connection.storeIn(call.log().storeEntry().part());
        call.restartDuration();
        listeners.tell(listener -> listener.merged(call.session, controlling));
        PriorityRequest state = PriorityRequest.ofInvitation(theirs.info());
        if (state.urgency().compareTo(call.urgency()) < 0) {
            forward(call.currentPriority().request(), LegContent.EMPTY, answer -> {});
        } else {
            priorities.follow(call, state, theirs, Optional.empty());
        }
        call.setup().ifPresent(PrearrangedCallSetup::succeed);
        leg.outcome.accept(SipResponse.OK);
    }

    private final class ControllingLeg implements CallConnection.Owner {
        private final CallConnection connection;
        private final GroupId temporary;
        private final boolean outgoing;
        private final Consumer<SipResponse> outcome;
        private Optional<SessionLink> offered = Optional.empty();

        ControllingLeg(CallConnection connection, GroupId temporary, boolean outgoing, Consumer<SipResponse> outcome) {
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
                retryMergeLater();
            }
            call.review(false);
        }

        @Override
        public void modified(LegContent offer, Consumer<LegResponse> reply) {
            context.answering(connection.leg(), reply).run(() -> {
                LegResponse success = connection.answer(offer, Urgency.NORMAL);
                priorities.follow(call, PriorityRequest.ofModification(offer.info()), offer, Optional.empty());
                reply.accept(success);
            });
        }

        /** 10.1.1.5.2.4: the group is its own controlling function again, and keeps the call's priority state. */
        @Override
        public void left(LegContent releaseContent) {
            if (!merged() && outgoing) {
                failed(SipResponse.of(487));
            } else if (!merged() || ConstituentGroupLegs.endsTheCall(releaseContent)) {
                call.release(LegContent.EMPTY.with(releaseContent.body()));
            } else {
                SessionLink was = link.orElseThrow();
                close();
                listeners.tell(listener -> listener.split(call.session, was));

                priorities.record(
                        call.group,
                        PriorityNotification.of(
                                context.site(),
                                priorities.states.of(call.group),
                                call.currentPriority().request(),
                                LegContent.EMPTY));
                call.restartDuration();
                call.review(false);
            }
        }
    }
}
