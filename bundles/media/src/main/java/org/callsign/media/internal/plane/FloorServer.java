package org.callsign.media.internal.plane;

import static java.util.stream.Collectors.toSet;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.media.internal.floor.FloorAction;
import org.callsign.media.internal.floor.FloorEvent;
import org.callsign.media.internal.floor.FloorParty;
import org.callsign.media.internal.floor.FloorRequestEntry;
import org.callsign.media.internal.floor.FloorRules;
import org.callsign.media.internal.floor.FloorState;
import org.callsign.media.internal.floor.FloorState.Phase;
import org.callsign.media.internal.floor.GeneralFloorMachine;
import org.callsign.media.internal.floor.UnpermittedMediaState;
import org.callsign.media.packet.FloorCodes;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.TrackInfo;
import org.jspecify.annotations.Nullable;

/** The floor control server (TS 24.380 6.3): feeds the {@link GeneralFloorMachine}, and carries out what it decides. */
final class FloorServer implements FloorControl {
    private static final Pattern MAY_CANCEL =
            Pattern.compile("(?i)dispatcher|dispatch[ _-]supervisor|(mc[ _-]?(service|ptt)[ _-])?administrator");

    private final CallMediaPlane call;
    private final FloorRules rules;
    private final FloorTimers timers;
    private FloorState floor;
    private @Nullable ConnectedLeg talker;

    FloorServer(CallMediaPlane call, FloorState floor) {
        this.call = call;
        this.floor = floor;
        rules = call.setup().rules();
        timers = new FloorTimers(call.worker(), call.setup(), this::fire);
    }

    @Override
    public void start() {
        fire(new FloorEvent.Started());
    }

    @Override
    public void joined(ConnectedLeg member, Optional<FloorRequestEntry> request) {
        request.ifPresent(made -> request(member, made));
        if (floor.phase() != Phase.INITIALISING && !member.equals(talker)) {
            member.send(state());
        }
    }

    @Override
    public void left(ConnectedLeg member) {
        fire(new FloorEvent.Left(member.id()));
    }

    @Override
    public void request(ConnectedLeg member, FloorRequestEntry request) {
        boolean alone = call.members().size() == 1 && member.isClient();
        fire(new FloorEvent.Requested(request, call.authoriser().mayTalk(member), alone));
    }

    @Override
    public void message(ConnectedLeg member, FloorMessage message) {
        FloorParty party = FloorRequestAuthoriser.party(member, message);
        if (message.ackRequired()) {
            send(party, message.ack(FloorCodes.SOURCE_CONTROLLING));
        }
        switch (message.type()) {
            case REQUEST -> request(member, call.authoriser().explicit(member, message));
            case RELEASE -> {
                member.observe(UnpermittedMediaState.Event.RELEASED);
                fire(new FloorEvent.Released(releasing(party)));
            }
            case QUEUE_POSITION_REQUEST -> fire(new FloorEvent.PositionAsked(party));
            case QUEUED_REQUESTS -> cancel(member, party, message);
            case MEDIA_FLOW_CONTROL -> CallMediaPlane.flowControl(member, message);
            default -> {
                // Floor Ack needs no answer, and the rest are a server's to send.
            }
        }
    }

    /** The implicit request of a non-controlling function has no Track Info, but the release that ends it has. */
    private FloorParty releasing(FloorParty party) {
        FloorParty whole = new FloorParty(party.leg(), Optional.empty());
        return floor.isTalker(whole) && floor.queued(party).isEmpty() ? whole : party;
    }

    private void cancel(ConnectedLeg member, FloorParty party, FloorMessage message) {
        Optional<List<String>> listed = message.get(FloorField.QUEUED_USERS);
        // A list that cannot be read must not be taken to mean everybody.
        if (message.get(FloorField.PURPOSE).orElse(-1) != FloorCodes.PURPOSE_CANCEL
                || listed.isPresent() != message.has(FloorField.QUEUED_USERS)) {
            return;
        }
        Optional<String> type = party.track()
                .map(TrackInfo::participantType)
                .or(member.negotiated().participant()::type);
        if (type.filter(MAY_CANCEL.asMatchPredicate()).isEmpty()) {
            perform(new FloorAction.CancelResult(party, FloorCodes.RESULT_NOT_AUTHORISED));
            return;
        }
        fire(new FloorEvent.Cancelled(
                party,
                listed.map(uris -> uris.stream()
                        .map(Uri::parse)
                        .flatMap(Optional::stream)
                        .map(UserId::new)
                        .collect(toSet()))));
    }

    @Override
    public void media(ConnectedLeg member, ByteBuffer packet) {
        MediaDistributor distributor = call.distributor();
        if (member.equals(talker)) {
            distributor.admit(
                    member, packet, floor.talker().orElseThrow().identity().ssrc());
            // The talker's own group hears it when it comes back down the leg (6.5.4).
            distributor.toAll(member, packet, member.isClient() ? member : null, null);
            timers.mediaArrived();
            if (!floor.mediaReceived()) {
                fire(new FloorEvent.MediaReceived());
            }
        } else if (floor.phase() == Phase.INITIALISING && !member.isClient()) {
            // Until the floor starts, a merging group goes on hearing its own talker.
            distributor.toOne(member, packet, member);
        } else {
            distributor.refuse(member, talker != null);
        }
    }

    @Override
    public void urgencyLowered(Urgency urgency) {
        fire(new FloorEvent.UrgencyLowered(urgency));
    }

    @Override
    public Handover stop() {
        timers.stopAll();
        return new Handover(floor.talker(), floor.queue());
    }

    private void fire(FloorEvent event) {
        GeneralFloorMachine.Step step = GeneralFloorMachine.next(floor, event, rules);
        floor = step.floor();
        ConnectedLeg next = floor.talker()
                .map(request -> call.member(request.party().leg()))
                .orElse(null);
        if (talker != null && !talker.equals(next)) {
            talker.observe(UnpermittedMediaState.Event.LOST_FLOOR);
        }
        talker = next;
        call.talking(floor.talker().map(CallMediaPlane::talkerOf));
        step.actions().forEach(this::perform);
        timers.watch(floor.queue());
    }

    private void perform(FloorAction action) {
        FloorMessageFactory messages = call.messages();
        if (action instanceof FloorAction.Start start) {
            timers.start(start.timer());
        } else if (action instanceof FloorAction.Stop stop) {
            timers.stop(stop.timer());
        } else if (action instanceof FloorAction.Grant grant) {
            call.member(grant.request().party().leg()).observe(UnpermittedMediaState.Event.GRANTED);
            send(grant.request().party(), messages.granted(grant.request(), timers.timeToTalk()));
        } else if (action instanceof FloorAction.AnnounceTaken || action instanceof FloorAction.AnnounceIdle) {
            FloorMessage state = state();
            call.members().stream().filter(member -> !member.equals(talker)).forEach(member -> member.send(state));
        } else if (action instanceof FloorAction.SendFloorState remind) {
            send(remind.party(), state());
        } else if (action instanceof FloorAction.Deny deny) {
            send(deny.party(), messages.deny(deny.cause()));
        } else if (action instanceof FloorAction.Revoke revoke) {
            send(revoke.party(), messages.revoke(revoke.cause()));
        } else if (action instanceof FloorAction.Position position) {
            send(position.party(), messages.position(position.info()));
        } else if (action instanceof FloorAction.NotifyCancelled notice) {
            send(notice.party(), FloorMessageFactory.cancellation(FloorCodes.PURPOSE_NOTIFICATION));
        } else if (action instanceof FloorAction.CancelResult result) {
            send(
                    result.party(),
                    FloorMessageFactory.cancellation(FloorCodes.PURPOSE_RESULT)
                            .with(FloorField.RESULT, result.result()));
        } else if (action instanceof FloorAction.ReportInactivity) {
            call.inactive();
        }
    }

    private FloorMessage state() {
        return floor.talker()
                .map(request -> call.messages().taken(request.identity()))
                .orElseGet(call.messages()::idle);
    }

    private void send(FloorParty party, FloorMessage message) {
        call.member(party.leg()).send(message.withOptional(FloorField.TRACK_INFO, party.track()));
    }
}
