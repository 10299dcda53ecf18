package org.callsign.media.internal.plane;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.callsign.codec.FloorRequest;
import org.callsign.media.internal.floor.Claim;
import org.callsign.media.internal.floor.Conduct;
import org.callsign.media.internal.floor.Party;
import org.callsign.media.packet.Codes;
import org.callsign.media.packet.Field;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.MessageType;
import org.callsign.media.packet.TrackInfo;
import org.callsign.ports.media.Talker;
import org.jspecify.annotations.Nullable;

/**
 * A constituent group's part in a temporary group call (TS 24.380 6.5). It decides nothing and runs no floor timers:
 * requests go up with a reference to the member, and answers come down by it.
 */
final class NonControlling implements FloorControl {
    /** In characters, so that Track Info always fits its field. */
    private static final int LONGEST_TYPE = 48;
    /** A request younger than this may have crossed a Floor Idle on its way up. */
    private static final long CROSSING = Duration.ofSeconds(1).toNanos();

    private final CallPlane call;
    private final Member upstream;
    private final PassiveQueue waiting = new PassiveQueue();
    private @Nullable Claim permitted;
    private @Nullable Member talker;
    private boolean released;
    private @Nullable Member lastTalker;
    private int lastSsrc;
    private @Nullable FloorMessage state;

    NonControlling(CallPlane call, Member upstream) {
        this.call = call;
        this.upstream = upstream;
    }

    /** 6.5.2.3: the talker goes on, and the queue is sent up. Gives the talker, for the INFO. */
    Optional<FloorRequest> takeOver(Handover floor) {
        floor.talker().ifPresent(claim -> permit(claim, call.messages().taken(claim.speaker())));
        floor.queue().forEach(claim -> request(call.member(claim.party().leg()), claim));
        return floor.talker()
                .map(claim -> call.claims()
                        .report(claim, track(call.member(claim.party().leg()), claim.party())));
    }

    @Override
    public void joined(Member member, Optional<Claim> claim) {
        if (state != null) {
            member.send(state);
        }
        claim.ifPresent(made -> request(member, made));
    }

    @Override
    public void left(Member member) {
        List<Claim> gone =
                new ArrayList<>(waiting.removeIf(claim -> claim.party().leg() == member.id()));
        if (permitted != null && member.equals(talker)) {
            gone.add(permitted);
            withdrawPermission();
        }
        gone.forEach(claim -> up(member, claim.party(), FloorMessage.of(MessageType.RELEASE)));
    }

    @Override
    public void request(Member member, Claim claim) {
        if (!call.claims().mayTalk(member)) {
            member.send(call.messages()
                    .deny(Codes.DENY_RECEIVE_ONLY)
                    .withOptional(Field.TRACK_INFO, claim.party().track()));
            return;
        }
        if (released || !isPermitted(claim.party())) {
            waiting.put(claim);
        }
        up(member, claim.party(), call.messages().request(claim));
    }

    @Override
    public void message(Member member, FloorMessage message) {
        if (member.equals(upstream)) {
            message.get(Field.TRACK_INFO).ifPresentOrElse(track -> toOne(track, message), () -> toAll(message));
            return;
        }
        Party party = Claims.party(member, message);
        switch (message.type()) {
            case REQUEST -> request(member, call.claims().explicit(member, message));
            case RELEASE -> release(member, party, message);
            case QUEUE_POSITION_REQUEST, QUEUED_REQUESTS, ACK -> up(member, party, message.without(Field.USER_ID));
            case MEDIA_FLOW_CONTROL -> {
                acknowledge(member, message);
                CallPlane.flowControl(member, message);
            }
            default -> {
                // The rest are a server's to send.
            }
        }
    }

    /** A member's speech goes up only. The others hear it when it comes back, which its SSRC gives away. */
    @Override
    public void media(Member member, ByteBuffer packet) {
        Distributor distributor = call.distributor();
        if (member.equals(upstream)) {
            if (lastTalker != null && Rtp.ssrc(packet) == lastSsrc) {
                distributor.toAll(member, packet, member, lastTalker.isClient() ? lastTalker : null);
            } else {
                distributor.admit(member, packet, Rtp.ssrc(packet));
                distributor.toAll(member, packet, member, null);
            }
        } else if (permitted != null && member.equals(talker)) {
            distributor.admit(member, packet, permitted.speaker().ssrc());
            lastTalker = member;
            lastSsrc = Rtp.ssrc(packet);
            distributor.toOne(member, packet, upstream);
        } else {
            distributor.refuse(member, state != null && state.type() == MessageType.TAKEN);
        }
    }

    @Override
    public Handover stop() {
        Optional<Claim> talking = Optional.ofNullable(permitted).filter(claim -> !released);
        if (talking.isEmpty()) {
            withdrawPermission();
        }
        return new Handover(talking, waiting.claims());
    }

    /** A release that answers our own Floor Revoke is no news upstream. */
    private void release(Member member, Party party, FloorMessage message) {
        boolean absorbed = waiting.remove(party).isEmpty() && member.warned();
        member.observe(Conduct.Event.RELEASED);
        if (absorbed) {
            acknowledge(member, message);
            member.send(state != null ? state : call.messages().idle());
        } else {
            released = released || isPermitted(party);
            up(member, party, message.without(Field.USER_ID));
        }
    }

    private void toOne(TrackInfo track, FloorMessage message) {
        Member member = call.find(track.last()).orElse(upstream);
        Party party = new Party(member.id(), track.withoutLast());
        if (member.equals(upstream)) {
            giveBack(message);
            return;
        }
        member.send(message.withOptional(Field.TRACK_INFO, party.track()));
        if (message.type() == MessageType.GRANTED) {
            granted(member, party, message);
        } else if (message.type() == MessageType.DENY
                || message.get(Field.PURPOSE).orElse(-1) == Codes.PURPOSE_NOTIFICATION) {
            waiting.remove(party);
        } else if (isState(message) && isPermitted(party)) {
            withdrawPermission();
        }
    }

    /** The controlling function sends this leg no Floor Taken for a talker of its own, so we make one. */
    private void granted(Member member, Party party, FloorMessage grant) {
        Claim claim = waiting.remove(party)
                .or(() -> Optional.ofNullable(permitted)
                        .filter(held -> held.party().is(party)))
                .orElseGet(() -> call.claims()
                        .explicit(
                                member,
                                FloorMessage.of(MessageType.REQUEST).withOptional(Field.TRACK_INFO, party.track())));
        Claim talking =
                claim.talking(grant.get(Field.AUDIO_SSRC).orElse(claim.speaker().ssrc()));
        if (permitted != null && isPermitted(party) && permitted.speaker().equals(talking.speaker())) {
            return;
        }
        FloorMessage taken = call.messages()
                .taken(talking.speaker())
                .with(
                        Field.INDICATOR,
                        grant.get(Field.INDICATOR).orElse(call.messages().indicator()));
        withdrawPermission();
        permit(talking, taken);
        announce(taken);
    }

    private void toAll(FloorMessage message) {
        acknowledge(upstream, message);
        if (!isState(message)) {
            giveBack(message);
            return;
        }
        withdrawPermission();
        if (message.type() == MessageType.IDLE) {
            waiting.removeIf(claim -> call.worker().now() - claim.since() > CROSSING);
            call.talking(Optional.empty());
        } else {
            // Floor Taken tells the call's urgency, not the talker's.
            call.talking(Optional.of(new Talker(Claims.user(message, Field.GRANTED_PARTY), Claims.alias(message))));
        }
        state = message.withAckRequired(false);
        announce(state);
    }

    /** A grant for someone who has left would hold up the whole call until T1. */
    private void giveBack(FloorMessage message) {
        if (message.type() == MessageType.GRANTED) {
            upstream.send(
                    FloorMessage.of(MessageType.RELEASE).withOptional(Field.TRACK_INFO, message.get(Field.TRACK_INFO)));
        }
    }

    private void permit(Claim claim, FloorMessage taken) {
        permitted = claim;
        talker = call.member(claim.party().leg());
        talker.observe(Conduct.Event.GRANTED);
        released = false;
        state = taken;
        call.talking(Optional.of(CallPlane.talkerOf(claim)));
    }

    private void withdrawPermission() {
        if (talker != null) {
            talker.observe(Conduct.Event.LOST_FLOOR);
        }
        permitted = null;
        talker = null;
    }

    private boolean isPermitted(Party party) {
        return permitted != null && permitted.party().is(party);
    }

    private void announce(FloorMessage message) {
        call.members().stream()
                .filter(member -> !member.equals(upstream) && !member.equals(talker))
                .forEach(member -> member.send(message));
    }

    private void up(Member member, Party party, FloorMessage message) {
        upstream.send(message.withOptional(Field.TRACK_INFO, Optional.of(track(member, party))));
    }

    private static TrackInfo track(Member member, Party party) {
        String type = member.terms().participant().type().orElse("unknown");
        return party.track()
                .map(below -> below.plus(member.id()))
                .orElseGet(() -> new TrackInfo(
                        member.terms().queueing(),
                        type.substring(0, Math.min(type.length(), LONGEST_TYPE)),
                        List.of(member.id())));
    }

    private static void acknowledge(Member sender, FloorMessage message) {
        if (message.ackRequired()) {
            sender.send(message.ack(Codes.SOURCE_NON_CONTROLLING));
        }
    }

    private static boolean isState(FloorMessage message) {
        return message.type() == MessageType.IDLE || message.type() == MessageType.TAKEN;
    }
}
