package org.callsign.media.internal.plane;

import static java.util.stream.Collectors.toSet;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.media.internal.floor.Claim;
import org.callsign.media.internal.floor.Conduct;
import org.callsign.media.internal.floor.Floor;
import org.callsign.media.internal.floor.Floor.Phase;
import org.callsign.media.internal.floor.FloorAction;
import org.callsign.media.internal.floor.FloorEvent;
import org.callsign.media.internal.floor.FloorRules;
import org.callsign.media.internal.floor.GeneralMachine;
import org.callsign.media.internal.floor.Party;
import org.callsign.media.packet.Codes;
import org.callsign.media.packet.Field;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.TrackInfo;
import org.jspecify.annotations.Nullable;

/** The floor control server (TS 24.380 6.3): feeds the {@link GeneralMachine}, and carries out what it decides. */
final class FloorServer implements FloorControl {
    private static final Pattern MAY_CANCEL =
            Pattern.compile("(?i)dispatcher|dispatch[ _-]supervisor|(mc[ _-]?(service|ptt)[ _-])?administrator");

    private final CallPlane call;
    private final FloorRules rules;
    private final FloorTimers timers;
    private Floor floor;
    private @Nullable Member talker;

    FloorServer(CallPlane call, Floor floor) {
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
    public void joined(Member member, Optional<Claim> claim) {
        claim.ifPresent(made -> request(member, made));
        if (floor.phase() != Phase.INITIALISING && !member.equals(talker)) {
            member.send(state());
        }
    }

    @Override
    public void left(Member member) {
        fire(new FloorEvent.Left(member.id()));
    }

    @Override
    public void request(Member member, Claim claim) {
        boolean alone = call.members().size() == 1 && member.isClient();
        fire(new FloorEvent.Requested(claim, call.claims().mayTalk(member), alone));
    }

    @Override
    public void message(Member member, FloorMessage message) {
        Party party = Claims.party(member, message);
        if (message.ackRequired()) {
            send(party, message.ack(Codes.SOURCE_CONTROLLING));
        }
        switch (message.type()) {
            case REQUEST -> request(member, call.claims().explicit(member, message));
            case RELEASE -> {
                member.observe(Conduct.Event.RELEASED);
                fire(new FloorEvent.Released(releasing(party)));
            }
            case QUEUE_POSITION_REQUEST -> fire(new FloorEvent.PositionAsked(party));
            case QUEUED_REQUESTS -> cancel(member, party, message);
            case MEDIA_FLOW_CONTROL -> CallPlane.flowControl(member, message);
            default -> {
                // Floor Ack needs no answer, and the rest are a server's to send.
            }
        }
    }

    /** The implicit request of a non-controlling function has no Track Info, but the release that ends it has. */
    private Party releasing(Party party) {
        Party whole = new Party(party.leg(), Optional.empty());
        return floor.isTalker(whole) && floor.queued(party).isEmpty() ? whole : party;
    }

    private void cancel(Member member, Party party, FloorMessage message) {
        Optional<List<String>> listed = message.get(Field.QUEUED_USERS);
        // A list that cannot be read must not be taken to mean everybody.
        if (message.get(Field.PURPOSE).orElse(-1) != Codes.PURPOSE_CANCEL
                || listed.isPresent() != message.has(Field.QUEUED_USERS)) {
            return;
        }
        Optional<String> type =
                party.track().map(TrackInfo::participantType).or(member.terms().participant()::type);
        if (type.filter(MAY_CANCEL.asMatchPredicate()).isEmpty()) {
            perform(new FloorAction.CancelResult(party, Codes.RESULT_NOT_AUTHORISED));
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
    public void media(Member member, ByteBuffer packet) {
        Distributor distributor = call.distributor();
        if (member.equals(talker)) {
            distributor.admit(
                    member, packet, floor.talker().orElseThrow().speaker().ssrc());
            // The talker's own group hears it when it comes back down the leg (6.5.4).
            distributor.toAll(member, packet, member.isClient() ? member : null, null);
            timers.mediaArrived();
            if (!floor.heard()) {
                fire(new FloorEvent.Heard());
            }
        } else if (floor.phase() == Phase.INITIALISING && !member.isClient()) {
            // Until the floor starts, a merging group goes on hearing its own talker.
            distributor.toOne(member, packet, member);
        } else {
            distributor.refuse(member, talker != null);
        }
    }

    @Override
    public void lowered(Urgency urgency) {
        fire(new FloorEvent.Lowered(urgency));
    }

    @Override
    public Handover stop() {
        timers.stopAll();
        return new Handover(floor.talker(), floor.queue());
    }

    private void fire(FloorEvent event) {
        GeneralMachine.Step step = GeneralMachine.next(floor, event, rules);
        floor = step.floor();
        Member next =
                floor.talker().map(claim -> call.member(claim.party().leg())).orElse(null);
        if (talker != null && !talker.equals(next)) {
            talker.observe(Conduct.Event.LOST_FLOOR);
        }
        talker = next;
        call.talking(floor.talker().map(CallPlane::talkerOf));
        step.actions().forEach(this::perform);
        timers.watch(floor.queue());
    }

    private void perform(FloorAction action) {
        Messages messages = call.messages();
        if (action instanceof FloorAction.Start start) {
            timers.start(start.timer());
        } else if (action instanceof FloorAction.Stop stop) {
            timers.stop(stop.timer());
        } else if (action instanceof FloorAction.Grant grant) {
            call.member(grant.claim().party().leg()).observe(Conduct.Event.GRANTED);
            send(grant.claim().party(), messages.granted(grant.claim(), timers.timeToTalk()));
        } else if (action instanceof FloorAction.AnnounceTaken || action instanceof FloorAction.AnnounceIdle) {
            FloorMessage state = state();
            call.members().stream().filter(member -> !member.equals(talker)).forEach(member -> member.send(state));
        } else if (action instanceof FloorAction.Remind remind) {
            send(remind.party(), state());
        } else if (action instanceof FloorAction.Deny deny) {
            send(deny.party(), messages.deny(deny.cause()));
        } else if (action instanceof FloorAction.Revoke revoke) {
            send(revoke.party(), messages.revoke(revoke.cause()));
        } else if (action instanceof FloorAction.Position position) {
            send(position.party(), messages.position(position.info()));
        } else if (action instanceof FloorAction.NotifyCancelled notice) {
            send(notice.party(), Messages.cancellation(Codes.PURPOSE_NOTIFICATION));
        } else if (action instanceof FloorAction.CancelResult result) {
            send(result.party(), Messages.cancellation(Codes.PURPOSE_RESULT).with(Field.RESULT, result.result()));
        } else if (action instanceof FloorAction.ReportInactivity) {
            call.inactive();
        }
    }

    private FloorMessage state() {
        return floor.talker()
                .map(claim -> call.messages().taken(claim.speaker()))
                .orElseGet(call.messages()::idle);
    }

    private void send(Party party, FloorMessage message) {
        call.member(party.leg()).send(message.withOptional(Field.TRACK_INFO, party.track()));
    }
}
