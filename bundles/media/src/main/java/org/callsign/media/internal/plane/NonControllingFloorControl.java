package org.callsign.media.internal.plane;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.callsign.codec.FloorRequest;
import org.callsign.media.internal.floor.FloorParty;
import org.callsign.media.internal.floor.FloorRequestEntry;
import org.callsign.media.internal.floor.UnpermittedMediaState;
import org.callsign.media.packet.FloorCodes;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.media.packet.TrackInfo;
import org.callsign.ports.media.Talker;
import org.jspecify.annotations.Nullable;

/**
 * A constituent group's part in a temporary group call (TS 24.380 6.5). It decides nothing and runs no floor timers:
 * requests go up with a reference to the member, and answers come down by it.
 */
final class NonControllingFloorControl implements FloorControl {
    /** In characters, so that Track Info always fits its field. */
    private static final int LONGEST_TYPE = 48;
    /** A request younger than this may have crossed a Floor Idle on its way up. */
    private static final long CROSSING_WINDOW = Duration.ofSeconds(1).toNanos();

    private final CallMediaPlane call;
    private final ConnectedLeg upstream;
    private final PassiveFloorRequestQueue waiting = new PassiveFloorRequestQueue();
    private @Nullable FloorRequestEntry permitted;
    private @Nullable ConnectedLeg talker;
    private boolean released;
    private @Nullable ConnectedLeg lastTalker;
    private int lastSsrc;
    private @Nullable FloorMessage state;

    NonControllingFloorControl(CallMediaPlane call, ConnectedLeg upstream) {
        this.call = call;
        this.upstream = upstream;
    }

    /** 6.5.2.3: the talker goes on, and the queue is sent up. Gives the talker, for the INFO. */
    Optional<FloorRequest> takeOver(Handover floor) {
        floor.talker().ifPresent(request -> permit(request, call.messages().taken(request.identity())));
        floor.queue().forEach(request -> request(call.member(request.party().leg()), request));
        return floor.talker()
                .map(request -> call.authoriser()
                        .report(request, track(call.member(request.party().leg()), request.party())));
    }

    @Override
    public void joined(ConnectedLeg member, Optional<FloorRequestEntry> request) {
        if (state != null) {
            member.send(state);
        }
        request.ifPresent(made -> request(member, made));
    }

    @Override
    public void left(ConnectedLeg member) {
        List<FloorRequestEntry> gone =
                new ArrayList<>(waiting.removeIf(request -> request.party().leg() == member.id()));
        if (permitted != null && member.equals(talker)) {
            gone.add(permitted);
            withdrawPermission();
        }
        gone.forEach(request -> sendUpstream(member, request.party(), FloorMessage.of(FloorMessageType.RELEASE)));
    }

    @Override
    public void request(ConnectedLeg member, FloorRequestEntry request) {
        if (!call.authoriser().mayTalk(member)) {
            member.send(call.messages()
                    .deny(FloorCodes.DENY_RECEIVE_ONLY)
                    .withOptional(FloorField.TRACK_INFO, request.party().track()));
            return;
        }
        if (released || !isPermitted(request.party())) {
            waiting.put(request);
        }
        sendUpstream(member, request.party(), call.messages().request(request));
    }

    @Override
    public void message(ConnectedLeg member, FloorMessage message) {
        if (member.equals(upstream)) {
            message.get(FloorField.TRACK_INFO).ifPresentOrElse(track -> toOne(track, message), () -> toAll(message));
            return;
        }
        FloorParty party = FloorRequestAuthoriser.party(member, message);
        switch (message.type()) {
            case REQUEST -> request(member, call.authoriser().explicit(member, message));
            case RELEASE -> release(member, party, message);
            case QUEUE_POSITION_REQUEST, QUEUED_REQUESTS, ACK ->
                sendUpstream(member, party, message.without(FloorField.USER_ID));
            case MEDIA_FLOW_CONTROL -> {
                acknowledge(member, message);
                CallMediaPlane.flowControl(member, message);
            }
            default -> {
                // The rest are a server's to send.
            }
        }
    }

    /** A member's speech goes up only. The others hear it when it comes back, and it is recognised by its SSRC. */
    @Override
    public void media(ConnectedLeg member, ByteBuffer packet) {
        MediaDistributor distributor = call.distributor();
        if (member.equals(upstream)) {
            if (lastTalker != null && Rtp.ssrc(packet) == lastSsrc) {
                distributor.toAll(member, packet, member, lastTalker.isClient() ? lastTalker : null);
            } else {
                distributor.admit(member, packet, Rtp.ssrc(packet));
                distributor.toAll(member, packet, member, null);
            }
        } else if (permitted != null && member.equals(talker)) {
            distributor.admit(member, packet, permitted.identity().ssrc());
            lastTalker = member;
            lastSsrc = Rtp.ssrc(packet);
            distributor.toOne(member, packet, upstream);
        } else {
            distributor.refuse(member, state != null && state.type() == FloorMessageType.TAKEN);
        }
    }

    @Override
    public Handover stop() {
        Optional<FloorRequestEntry> talking = Optional.ofNullable(permitted).filter(request -> !released);
        if (talking.isEmpty()) {
            withdrawPermission();
        }
        return new Handover(talking, waiting.requests());
    }

    /** A release that answers our own Floor Revoke is not passed upstream. */
    private void release(ConnectedLeg member, FloorParty party, FloorMessage message) {
        boolean absorbed = waiting.remove(party).isEmpty() && member.toldToStop();
        member.observe(UnpermittedMediaState.Event.RELEASED);
        if (absorbed) {
            acknowledge(member, message);
            member.send(state != null ? state : call.messages().idle());
        } else {
            released = released || isPermitted(party);
            sendUpstream(member, party, message.without(FloorField.USER_ID));
        }
    }

    private void toOne(TrackInfo track, FloorMessage message) {
        ConnectedLeg member = call.find(track.last()).orElse(upstream);
        FloorParty party = new FloorParty(member.id(), track.withoutLast());
        if (member.equals(upstream)) {
            releaseIfGranted(message);
            return;
        }
        member.send(message.withOptional(FloorField.TRACK_INFO, party.track()));
        if (message.type() == FloorMessageType.GRANTED) {
            granted(member, party, message);
        } else if (message.type() == FloorMessageType.DENY
                || message.get(FloorField.PURPOSE).orElse(-1) == FloorCodes.PURPOSE_NOTIFICATION) {
            waiting.remove(party);
        } else if (isState(message) && isPermitted(party)) {
            withdrawPermission();
        }
    }

    /** The controlling function sends this leg no Floor Taken for a talker of its own, so we make one. */
    private void granted(ConnectedLeg member, FloorParty party, FloorMessage grant) {
        FloorRequestEntry request = waiting.remove(party)
                .or(() -> Optional.ofNullable(permitted)
                        .filter(held -> held.party().is(party)))
                .orElseGet(() -> call.authoriser()
                        .explicit(
                                member,
                                FloorMessage.of(FloorMessageType.REQUEST)
                                        .withOptional(FloorField.TRACK_INFO, party.track())));
        FloorRequestEntry talking = request.talking(
                grant.get(FloorField.AUDIO_SSRC).orElse(request.identity().ssrc()));
        if (permitted != null && isPermitted(party) && permitted.identity().equals(talking.identity())) {
            return;
        }
        FloorMessage taken = call.messages()
                .taken(talking.identity())
                .with(
                        FloorField.INDICATOR,
                        grant.get(FloorField.INDICATOR).orElse(call.messages().indicator()));
        withdrawPermission();
        permit(talking, taken);
        announce(taken);
    }

    private void toAll(FloorMessage message) {
        acknowledge(upstream, message);
        if (!isState(message)) {
            releaseIfGranted(message);
            return;
        }
        withdrawPermission();
        if (message.type() == FloorMessageType.IDLE) {
            waiting.removeIf(request -> call.worker().now() - request.since() > CROSSING_WINDOW);
            call.talking(Optional.empty());
        } else {
            // Floor Taken tells the call's urgency, not the talker's.
            call.talking(Optional.of(new Talker(
                    FloorRequestAuthoriser.user(message, FloorField.GRANTED_PARTY),
                    FloorRequestAuthoriser.alias(message))));
        }
        state = message.withAckRequired(false);
        announce(state);
    }

    /** A grant for someone who has left would hold up the whole call until T1. */
    private void releaseIfGranted(FloorMessage message) {
        if (message.type() == FloorMessageType.GRANTED) {
            upstream.send(FloorMessage.of(FloorMessageType.RELEASE)
                    .withOptional(FloorField.TRACK_INFO, message.get(FloorField.TRACK_INFO)));
        }
    }

    private void permit(FloorRequestEntry request, FloorMessage taken) {
        permitted = request;
        talker = call.member(request.party().leg());
        talker.observe(UnpermittedMediaState.Event.GRANTED);
        released = false;
        state = taken;
        call.talking(Optional.of(CallMediaPlane.talkerOf(request)));
    }

    private void withdrawPermission() {
        if (talker != null) {
            talker.observe(UnpermittedMediaState.Event.LOST_FLOOR);
        }
        permitted = null;
        talker = null;
    }

    private boolean isPermitted(FloorParty party) {
        return permitted != null && permitted.party().is(party);
    }

    private void announce(FloorMessage message) {
        call.members().stream()
                .filter(member -> !member.equals(upstream) && !member.equals(talker))
                .forEach(member -> member.send(message));
    }

    private void sendUpstream(ConnectedLeg member, FloorParty party, FloorMessage message) {
        upstream.send(message.withOptional(FloorField.TRACK_INFO, Optional.of(track(member, party))));
    }

    private static TrackInfo track(ConnectedLeg member, FloorParty party) {
        String type = member.negotiated().participant().type().orElse("unknown");
        return party.track()
                .map(below -> below.plus(member.id()))
                .orElseGet(() -> new TrackInfo(
                        member.negotiated().queueing(),
                        type.substring(0, Math.min(type.length(), LONGEST_TYPE)),
                        List.of(member.id())));
    }

    private static void acknowledge(ConnectedLeg sender, FloorMessage message) {
        if (message.ackRequired()) {
            sender.send(message.ack(FloorCodes.SOURCE_NON_CONTROLLING));
        }
    }

    private static boolean isState(FloorMessage message) {
        return message.type() == FloorMessageType.IDLE || message.type() == FloorMessageType.TAKEN;
    }
}
