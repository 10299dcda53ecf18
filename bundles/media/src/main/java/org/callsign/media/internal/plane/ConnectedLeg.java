package org.callsign.media.internal.plane;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.Consumer;
import org.callsign.kernel.Timer;
import org.callsign.media.internal.floor.FloorTimer;
import org.callsign.media.internal.floor.UnpermittedMediaState;
import org.callsign.media.internal.floor.UnpermittedMediaState.Stage;
import org.callsign.media.packet.FloorCodes;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.ports.media.Participant;
import org.callsign.site.Compatibility;

/** A leg in the media plane, from when it joins a call until it leaves. */
final class ConnectedLeg {
    /** How long a talk burst's last packets may trail the end of the floor without drawing a Floor Revoke. */
    private static final long TRAIL = Duration.ofMillis(200).toNanos();

    private final int id;
    private final CallMediaPlane call;
    private final RtpSequence speech = new RtpSequence();
    private final FirstFloorTaken firstTaken;
    private LegFlows flows;
    private NegotiatedMedia negotiated;
    private boolean present = true;
    private boolean paused;
    private int sequence;
    private boolean spoke;
    private int ownSsrc;
    private int announcedSsrc;
    private UnpermittedMediaState unpermittedMedia = UnpermittedMediaState.LISTENING;
    private Timer unpermittedMediaTimer = Timer.NONE;

    ConnectedLeg(int id, LegFlows flows, NegotiatedMedia negotiated, CallMediaPlane call) {
        this.id = id;
        this.flows = flows;
        this.negotiated = negotiated;
        this.call = call;
        firstTaken = new FirstFloorTaken(call.worker(), message -> this.flows.send(message));
    }

    /** The leg's ID, which is also its reference in Track Info. */
    int id() {
        return id;
    }

    LegFlows flows() {
        return flows;
    }

    NegotiatedMedia negotiated() {
        return negotiated;
    }

    void agree(NegotiatedMedia value) {
        negotiated = value;
        flows.setRemote(value.remoteAddress());
    }

    void moveTo(LegFlows value) {
        flows = value;
        flows.setRemote(negotiated.remoteAddress());
    }

    /** False for another function, behind which there are many participants. */
    boolean isClient() {
        return negotiated.participant().role() == Participant.Role.CLIENT;
    }

    /** Unicast Media Flow Control: stops or resumes its RTP. */
    void pause(boolean value) {
        paused = value;
    }

    void sentFrom(int ssrc) {
        spoke = true;
        ownSsrc = ssrc;
    }

    /**
     * Puts its plain RTP under the SSRC that listeners were told. Behind a function, each talker has its own sequence.
     */
    void relabel(ByteBuffer packet, int announced) {
        if (announced != announcedSsrc && !isClient()) {
            speech.reset();
        }
        announcedSsrc = announced;
        speech.follow(packet, call.worker().now(), negotiated.audio().clockRate());
        Rtp.ssrc(packet, announced);
    }

    RtpSequence speech() {
        return speech;
    }

    /** The SSRC in the latest RTP that it sent with the floor. */
    int ownSsrc() {
        return ownSsrc;
    }

    /** SRTP cannot be given another SSRC, so listeners are told the one that the client is known to use. */
    int ssrcToAnnounce() {
        return negotiated.audio().encrypted() && spoke
                ? ownSsrc
                : negotiated.audio().ssrc();
    }

    /** @param mapped whether to put in the payload type that this leg chose for the codec */
    void sendRtp(ByteBuffer packet, boolean mapped) {
        if (negotiated.audio().listening() && !paused) {
            if (mapped) {
                Rtp.payloadType(packet, negotiated.audio().theirType());
            }
            flows.relayRtp(packet);
        }
    }

    /** Sends a message, with what depends on the leg: sequence number, queueing bit, SSRC and choice of fields. */
    void send(FloorMessage message) {
        if (!negotiated.floorControl()) {
            return;
        }
        FloorMessage own = message.withSsrc(negotiated.floorSsrc());
        if (own.type() == FloorMessageType.TAKEN || own.type() == FloorMessageType.IDLE) {
            sequence = (sequence + 1) & 0xffff;
            own = own.with(FloorField.SEQUENCE_NUMBER, sequence);
        }
        int queueing = negotiated.queueing() ? FloorCodes.INDICATOR_QUEUEING : 0;
        own = own.withOptional(
                FloorField.INDICATOR,
                own.get(FloorField.INDICATOR).map(bits -> (bits & ~FloorCodes.INDICATOR_QUEUEING) | queueing));
        FloorMessage sent =
                negotiated.participant().compatibility() == Compatibility.MCOP ? McopMessages.adapt(own) : own;
        flows.send(sent);
        if (isClient()) {
            firstTaken.sent(sent);
        }
    }

    /** Whether it has been told to stop sending media that it has no permission for. */
    boolean toldToStop() {
        return unpermittedMedia.stage() == Stage.SENDING;
    }

    /** Runs a client's {@link UnpermittedMediaState}. A non-controlling function polices its own members. */
    void observe(UnpermittedMediaState.Event event) {
        UnpermittedMediaState next = unpermittedMedia.next(event);
        if (!isClient() || next.equals(unpermittedMedia)) {
            return;
        }
        unpermittedMedia = next;
        unpermittedMediaTimer.cancel();
        if (toldToStop()) {
            send(call.messages().revoke(FloorCodes.REVOKE_NO_PERMISSION));
        }
        if (toldToStop() || next.stage() == Stage.TRAILING) {
            long wait = toldToStop() ? call.setup().nanos(FloorTimer.T8) : TRAIL;
            unpermittedMediaTimer = call.worker().after(wait, () -> observe(UnpermittedMediaState.Event.TIMER));
        }
    }

    /** Its sockets are closed by a later command, and what they deliver until then must not count. */
    Consumer<ByteBuffer> whilePresent(Consumer<ByteBuffer> receiver) {
        return packet -> {
            if (present) {
                receiver.accept(packet);
            }
        };
    }

    void stop() {
        present = false;
        firstTaken.stop();
        unpermittedMediaTimer.cancel();
    }
}
