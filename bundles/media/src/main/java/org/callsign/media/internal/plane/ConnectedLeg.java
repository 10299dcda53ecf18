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

/** A connected leg. */
final class ConnectedLeg {
    /** How long a talk burst's last packets may trail the end of the floor without drawing a Floor Revoke. */
    private static final long TRAIL = Duration.ofMillis(200).toNanos();

    private final int id;
    private final CallMediaPlane call;
    private final RtpSequence speech = new RtpSequence();
    private final FirstFloorTaken firstTaken;
    private LegFlows legFlows;
    private NegotiatedMedia negotiatedMedia;
    private boolean present = true;
    private boolean paused;
    private int sequence;
    private boolean spoke;
    private int ownSsrc;
    private int announcedSsrc;
    private UnpermittedMediaState unpermittedMediaState = UnpermittedMediaState.LISTENING;
    private Timer conductTimer = Timer.NONE;

    ConnectedLeg(int id, LegFlows legFlows, NegotiatedMedia negotiatedMedia, CallMediaPlane call) {
        this.id = id;
        this.legFlows = legFlows;
        this.negotiatedMedia = negotiatedMedia;
        this.call = call;
        firstTaken = new FirstFloorTaken(call.worker(), message -> this.legFlows.send(message));
    }

    /** Also its reference in Track Info. */
    int id() {
        return id;
    }

    LegFlows link() {
        return legFlows;
    }

    NegotiatedMedia terms() {
        return negotiatedMedia;
    }

    void agree(NegotiatedMedia value) {
        negotiatedMedia = value;
        legFlows.aim(value.route());
    }

    void moveTo(LegFlows value) {
        legFlows = value;
        legFlows.aim(negotiatedMedia.route());
    }

    /** False for another function, behind which there are many participants. */
    boolean isClient() {
        return negotiatedMedia.participant().role() == Participant.Role.CLIENT;
    }

    /** Unicast Media Flow Control: stops or resumes its RTP. */
    void pause(boolean value) {
        paused = value;
    }

    void sentFrom(int ssrc) {
        spoke = true;
        ownSsrc = ssrc;
    }

    /** Puts its plain RTP under the SSRC that listeners were told. Behind a function, each talker has its own sequence. */
    void relabel(ByteBuffer packet, int announced) {
        if (announced != announcedSsrc && !isClient()) {
            speech.reset();
        }
        announcedSsrc = announced;
        speech.follow(packet, call.worker().now(), negotiatedMedia.audio().clockRate());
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
        return negotiatedMedia.audio().encrypted() && spoke
                ? ownSsrc
                : negotiatedMedia.audio().ssrc();
    }

    /** @param mapped whether to put in the payload type that this leg chose for the codec */
    void sendRtp(ByteBuffer packet, boolean mapped) {
        if (negotiatedMedia.audio().listening() && !paused) {
            if (mapped) {
                Rtp.payloadType(packet, negotiatedMedia.audio().theirType());
            }
            legFlows.relayRtp(packet);
        }
    }

    /** Sends a message, with what depends on the leg: sequence number, queueing bit, SSRC and choice of fields. */
    void send(FloorMessage message) {
        if (!negotiatedMedia.floorControl()) {
            return;
        }
        FloorMessage own = message.withSsrc(negotiatedMedia.floorSsrc());
        if (own.type() == FloorMessageType.TAKEN || own.type() == FloorMessageType.IDLE) {
            sequence = (sequence + 1) & 0xffff;
            own = own.with(FloorField.SEQUENCE_NUMBER, sequence);
        }
        int queueing = negotiatedMedia.queueing() ? FloorCodes.INDICATOR_QUEUEING : 0;
        own = own.withOptional(
                FloorField.INDICATOR,
                own.get(FloorField.INDICATOR).map(bits -> (bits & ~FloorCodes.INDICATOR_QUEUEING) | queueing));
        FloorMessage sent =
                negotiatedMedia.participant().compatibility() == Compatibility.MCOP ? McopMessages.adapt(own) : own;
        legFlows.send(sent);
        if (isClient()) {
            firstTaken.sent(sent);
        }
    }

    /** Whether it has been told to stop sending media that it has no permission for. */
    boolean warned() {
        return unpermittedMediaState.stage() == Stage.SENDING;
    }

    /** Runs a client's {@link UnpermittedMediaState}. A non-controlling function polices its own members. */
    void observe(UnpermittedMediaState.Event event) {
        UnpermittedMediaState next = unpermittedMediaState.next(event);
        if (!isClient() || next.equals(unpermittedMediaState)) {
            return;
        }
        unpermittedMediaState = next;
        conductTimer.cancel();
        if (warned()) {
            send(call.messages().revoke(FloorCodes.REVOKE_NO_PERMISSION));
        }
        if (warned() || next.stage() == Stage.TRAILING) {
            long wait = warned() ? call.setup().nanos(FloorTimer.T8) : TRAIL;
            conductTimer = call.worker().after(wait, () -> observe(UnpermittedMediaState.Event.TIMER));
        }
    }

    /** Its sockets are closed by a later order, and what they deliver until then must not count. */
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
        conductTimer.cancel();
    }
}
