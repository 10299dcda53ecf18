package org.callsign.media.internal.plane;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.Consumer;
import org.callsign.kernel.Timer;
import org.callsign.media.internal.floor.Conduct;
import org.callsign.media.internal.floor.Conduct.Stage;
import org.callsign.media.internal.floor.FloorTimer;
import org.callsign.media.packet.Codes;
import org.callsign.media.packet.Field;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.MessageType;
import org.callsign.ports.media.Participant;
import org.callsign.site.Compatibility;

/** A connected leg. */
final class Member {
    /** How long a talk burst's last packets may trail the end of the floor without drawing a Floor Revoke. */
    private static final long TRAIL = Duration.ofMillis(200).toNanos();

    private final int id;
    private final CallPlane call;
    private final RtpSequence speech = new RtpSequence();
    private final FirstFloorTaken firstTaken;
    private Link link;
    private Terms terms;
    private boolean present = true;
    private boolean paused;
    private int sequence;
    private boolean spoke;
    private int ownSsrc;
    private int announcedSsrc;
    private Conduct conduct = Conduct.LISTENING;
    private Timer conductTimer = Timer.NONE;

    Member(int id, Link link, Terms terms, CallPlane call) {
        this.id = id;
        this.link = link;
        this.terms = terms;
        this.call = call;
        firstTaken = new FirstFloorTaken(call.worker(), message -> this.link.send(message));
    }

    /** Also its reference in Track Info. */
    int id() {
        return id;
    }

    Link link() {
        return link;
    }

    Terms terms() {
        return terms;
    }

    void agree(Terms value) {
        terms = value;
        link.aim(value.route());
    }

    void moveTo(Link value) {
        link = value;
        link.aim(terms.route());
    }

    /** False for another function, behind which there are many participants. */
    boolean isClient() {
        return terms.participant().role() == Participant.Role.CLIENT;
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
        speech.follow(packet, call.worker().now(), terms.audio().clockRate());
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
        return terms.audio().encrypted() && spoke ? ownSsrc : terms.audio().ssrc();
    }

    /** @param mapped whether to put in the payload type that this leg chose for the codec */
    void sendRtp(ByteBuffer packet, boolean mapped) {
        if (terms.audio().listening() && !paused) {
            if (mapped) {
                Rtp.payloadType(packet, terms.audio().theirType());
            }
            link.relayRtp(packet);
        }
    }

    /** Sends a message, with what depends on the leg: sequence number, queueing bit, SSRC and choice of fields. */
    void send(FloorMessage message) {
        if (!terms.floorControl()) {
            return;
        }
        FloorMessage own = message.withSsrc(terms.floorSsrc());
        if (own.type() == MessageType.TAKEN || own.type() == MessageType.IDLE) {
            sequence = (sequence + 1) & 0xffff;
            own = own.with(Field.SEQUENCE_NUMBER, sequence);
        }
        int queueing = terms.queueing() ? Codes.INDICATOR_QUEUEING : 0;
        own = own.withOptional(
                Field.INDICATOR, own.get(Field.INDICATOR).map(bits -> (bits & ~Codes.INDICATOR_QUEUEING) | queueing));
        FloorMessage sent = terms.participant().compatibility() == Compatibility.MCOP ? McopMessages.adapt(own) : own;
        link.send(sent);
        if (isClient()) {
            firstTaken.sent(sent);
        }
    }

    /** Whether it has been told to stop sending media that it has no permission for. */
    boolean warned() {
        return conduct.stage() == Stage.SENDING;
    }

    /** Runs a client's {@link Conduct}. A non-controlling function polices its own members. */
    void observe(Conduct.Event event) {
        Conduct next = conduct.next(event);
        if (!isClient() || next.equals(conduct)) {
            return;
        }
        conduct = next;
        conductTimer.cancel();
        if (warned()) {
            send(call.messages().revoke(Codes.REVOKE_NO_PERMISSION));
        }
        if (warned() || next.stage() == Stage.TRAILING) {
            long wait = warned() ? call.setup().nanos(FloorTimer.T8) : TRAIL;
            conductTimer = call.worker().after(wait, () -> observe(Conduct.Event.TIMER));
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
