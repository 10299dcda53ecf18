package org.callsign.media.internal;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.callsign.api.AliasId;
import org.callsign.api.Urgency;
import org.callsign.codec.FloorParameters;
import org.callsign.codec.FloorRequest;
import org.callsign.codec.FloorStream;
import org.callsign.codec.Origin;
import org.callsign.codec.Sdp;
import org.callsign.codec.SpeechStream;
import org.callsign.codec.SpeechStream.Direction;
import org.callsign.codec.SpeechStream.Format;
import org.callsign.media.internal.net.Ports;
import org.callsign.media.internal.plane.Link;
import org.callsign.media.internal.plane.Terms;
import org.callsign.media.internal.sdp.Descriptions;
import org.callsign.media.internal.sdp.FloorNegotiation;
import org.callsign.media.internal.sdp.SpeechFormat;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.Outcome;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.ports.media.StoredLeg;
import org.jspecify.annotations.Nullable;

/** A leg, as the loop sees it: the offers and answers of one dialog, and the terms that follow from them. */
final class Leg implements MediaLeg {
    private final Session session;
    private final Host host;
    private final int id;
    private final Ports ports;
    private final boolean originator;
    private final int ssrc;
    private Participant participant;
    private @Nullable Sdp ours;
    private @Nullable RemoteSdp theirs;
    private int priorityLimit;
    private boolean implicitRequest;
    private boolean connected;
    private boolean closed;

    Leg(Session session, int id, Ports ports, Participant participant, boolean originator, int ssrc) {
        this.session = session;
        this.id = id;
        this.ports = ports;
        this.participant = participant;
        this.originator = originator;
        this.ssrc = ssrc;
        host = session.host();
    }

    void answerFirst(RemoteSdp offer, boolean mayRequest) {
        implicitRequest = mayRequest && asksForFloor(offer);
        ours = answerTo(offer, host.newOrigin(), implicitRequest);
    }

    /** TS 24.379 6.3.3.1.1: the caller's format and attributes, at our ports. */
    void offerFirst() {
        Optional<SpeechFormat> format = session.format();
        SpeechStream speech = speech(
                format.map(SpeechFormat::protocol).orElse(session.demandsProtection() ? "RTP/SAVP" : "RTP/AVP"),
                Direction.SENDRECV,
                format.map(settled -> List.of(settled.format())).orElse(SpeechFormat.EITHER_PACKING));
        Optional<FloorStream> floor = floor(session.negotiation().offer(participant));
        ours = format.map(settled -> settled.template().onwardOffer(host.newOrigin(), speech, floor))
                .orElseGet(() -> Sdp.offer(host.newOrigin(), speech, floor));
    }

    void restore(Sdp storedOurs, RemoteSdp storedTheirs, int limit) {
        ours = storedOurs;
        theirs = storedTheirs;
        priorityLimit = limit;
        connect();
    }

    @Override
    public Sdp sdp() {
        return requireNonNull(ours);
    }

    @Override
    public boolean accept(RemoteSdp answer) {
        Optional<SpeechFormat> format =
                session.formatFor(answer.sdp()).filter(found -> found.in(sdp()).isPresent());
        if (closed || format.isEmpty()) {
            return false;
        }
        session.settle(format.get(), true);
        theirs = answer;
        priorityLimit =
                FloorNegotiation.limitOfAnswer(Descriptions.parameters(answer.sdp()), Descriptions.parameters(sdp()));
        session.answered(answer.sdp());
        update();
        return true;
    }

    @Override
    public void connect() {
        join(Optional.empty());
    }

    @Override
    public void connect(FloorRequest talker) {
        join(Optional.of(talker));
    }

    @Override
    public Outcome<Sdp> answer(RemoteSdp offer) {
        return upgrade(offer, Urgency.NORMAL);
    }

    @Override
    public Outcome<Sdp> upgrade(RemoteSdp offer, Urgency urgency) {
        if (closed || session.format().flatMap(format -> format.in(offer.sdp())).isEmpty()) {
            return Outcomes.noCodec();
        }
        boolean preempts = urgency != Urgency.NORMAL
                && connected
                && asksForFloor(offer)
                && participant.role() != Participant.Role.CONTROLLING;
        ours = Descriptions.following(
                sdp(), answerTo(offer, sdp().origin(), preempts).withKeysOf(sdp()));
        if (urgency.compareTo(participant.urgency()) > 0) {
            participant = participant.withUrgency(urgency);
        }
        session.raiseTo(urgency);
        update();
        if (preempts) {
            session.post(() -> session.plane().preempt(id));
        }
        return Outcomes.accepted(sdp());
    }

    @Override
    public Sdp reoffer() {
        Sdp current = Descriptions.at(sdp(), host.advertised(), ports);
        SpeechStream speech = current.speech().orElseThrow().withDirection(Direction.SENDRECV);
        List<Format> formats = session.format()
                .flatMap(format -> format.in(current))
                .map(List::of)
                .orElse(speech.formats());
        FloorParameters offered = session.negotiation().offer(participant);
        ours = Descriptions.following(
                sdp(), Descriptions.withParameters(current.withSpeech(speech.withFormats(formats)), old -> {
                    FloorParameters fresh = offered.withQueueing(old.queueing());
                    return old.floorSsrc().isPresent()
                            ? fresh.withFloorSsrc(old.floorSsrc().getAsLong())
                            : fresh;
                }));
        return sdp();
    }

    @Override
    public void floorPriority(int priority) {
        participant = participant.withFloorPriority(priority);
        update();
    }

    @Override
    public void aliases(Collection<AliasId> active) {
        participant = participant.withAliases(active);
        update();
    }

    @Override
    public boolean moved() {
        return !Descriptions.isAt(sdp(), host.advertised(), ports);
    }

    @Override
    public StoredLeg stored() {
        return new StoredLeg(participant, originator, priorityLimit, ssrc, Descriptions.stored(sdp(), theirs()));
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        if (connected) {
            session.post(() -> session.plane().leave(id));
        }
        host.pool().release(ports, session.worker());
        session.remove(this, ssrc);
    }

    boolean connected() {
        return connected;
    }

    void passKeys(Sdp calleesAnswer) {
        if (!connected) {
            ours = sdp().withKeysOf(calleesAnswer);
        }
    }

    /** Ends the participant's own emergency or imminent peril with the call's. */
    void lowerTo(Urgency urgency) {
        if (participant.urgency().compareTo(urgency) > 0) {
            participant = participant.withUrgency(Urgency.NORMAL);
            update();
        }
    }

    private void join(Optional<FloorRequest> talker) {
        if (connected || closed) {
            return;
        }
        Terms terms = terms();
        boolean implicit = implicitRequest;
        connected = true;
        boolean starts = session.floorStarts();
        // One task, so that no request that has been waiting is read between the two.
        session.post(() -> {
            session.plane().join(id, new Link(ports, session.worker(), host.traffic()), terms, implicit, talker);
            if (starts) {
                session.plane().start();
            }
        });
    }

    private void update() {
        if (connected && !closed) {
            Terms terms = terms();
            session.post(() -> session.plane().update(id, terms));
        }
    }

    private Terms terms() {
        Sdp remote = theirs().sdp();
        SpeechFormat format = session.format().orElseThrow();
        Direction direction = remote.speech().orElseThrow().direction();
        FloorParameters parameters = Descriptions.parameters(remote);
        return new Terms(
                participant,
                originator,
                host.route(theirs(), participant.role() != Participant.Role.CLIENT),
                new Terms.Audio(
                        format.in(sdp()).orElseThrow().payloadType(),
                        format.in(remote).orElseThrow().payloadType(),
                        format.encrypted(),
                        direction == Direction.SENDRECV || direction == Direction.RECVONLY,
                        ssrc),
                remote.floor().isPresent() && sdp().floor().isPresent(),
                parameters.queueing() && Descriptions.parameters(sdp()).queueing(),
                session.negotiation().ceiling(participant, priorityLimit),
                (int) parameters.floorSsrc().orElse(ownFloorSsrc()));
    }

    /** Takes an offer that is known to have the call's format. */
    private Sdp answerTo(RemoteSdp offer, Origin origin, boolean implicit) {
        SpeechStream offered = offer.sdp().speech().orElseThrow();
        FloorParameters parameters = Descriptions.parameters(offer.sdp());
        Format format = session.format().orElseThrow().in(offer.sdp()).orElseThrow();
        theirs = offer;
        priorityLimit = FloorNegotiation.limitOfOffer(parameters, participant);
        return offer.sdp()
                .answer(
                        origin,
                        speech(offered.protocol(), offered.direction().reversed(), List.of(format)),
                        floor(session.negotiation().answer(parameters, participant, implicit, ssrc, ownFloorSsrc())));
    }

    private boolean asksForFloor(RemoteSdp offer) {
        return Descriptions.parameters(offer.sdp()).implicitRequest()
                && session.floorControlled()
                && !participant.receiveOnly();
    }

    private SpeechStream speech(String protocol, Direction direction, List<Format> formats) {
        return new SpeechStream(
                host.advertised(),
                ports.rtpPort(),
                ports.rtpPort() + 1,
                protocol,
                direction,
                formats,
                OptionalLong.empty());
    }

    private Optional<FloorStream> floor(FloorParameters parameters) {
        return session.floorControlled()
                ? Optional.of(new FloorStream(host.advertised(), ports.floorPort(), parameters))
                : Optional.empty();
    }

    /** Made from the audio SSRC, so that it is the same after a restart. */
    private int ownFloorSsrc() {
        return ~ssrc;
    }

    private RemoteSdp theirs() {
        if (theirs == null) {
            throw new IllegalStateException("our offer has not been answered");
        }
        return theirs;
    }
}
