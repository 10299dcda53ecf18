package org.callsign.media.internal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.callsign.codec.FloorParameters;
import org.callsign.codec.FloorStream;
import org.callsign.codec.Sdp;
import org.callsign.codec.SpeechStream;
import org.callsign.codec.SpeechStream.Direction;
import org.callsign.codec.SpeechStream.Format;
import org.callsign.media.internal.net.LegPorts;
import org.callsign.media.internal.plane.NegotiatedMedia;
import org.callsign.media.internal.sdp.FloorNegotiation;
import org.callsign.media.internal.sdp.LocalSdp;
import org.callsign.media.internal.sdp.SpeechFormat;
import org.callsign.media.internal.sdp.SpeechLimits;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.ports.media.StoredLeg;
import org.jspecify.annotations.Nullable;

/** The offers and answers of one leg's dialog, and the {@link NegotiatedMedia} that follow from the latest pair. */
final class OfferAnswer {
    private final MediaSessionHandle session;
    private final MediaEngineContext context;
    private final int ssrc;
    private LegPorts ports;
    private @Nullable Sdp ours;
    private @Nullable RemoteSdp theirs;
    private int priorityLimit;

    /** The codec modes that the far end takes, one bit for each. A set that merely echoes our offer is not a limit. */
    private int modes = SpeechLimits.ANY_MODE;

    OfferAnswer(MediaSessionHandle session, LegPorts ports, int ssrc) {
        this.session = session;
        this.ports = ports;
        this.ssrc = ssrc;
        context = session.context();
    }

    Sdp ours() {
        return requireNonNull(ours);
    }

    int modes() {
        return modes;
    }

    void acceptedModes(int value) {
        modes = value;
    }

    /** The modes that the far end takes, given this answer. It must repeat an offered set (RFC 4867 8.3.1). */
    int modesAfterAnswer(SpeechFormat format, Sdp answer) {
        int offered = format.modesIn(ours());
        int answered = format.modesIn(answer);
        return (offered & ~answered) == 0 ? modes | offered : answered;
    }

    /** Whether an offer has the modes that this leg has now. */
    boolean repeatsModes(SpeechFormat format, Sdp offer) {
        if (theirs == null) {
            return false;
        }
        int stated = format.modesIn(theirs.sdp());
        int offered = format.modesIn(offer);
        return offered == stated || offered == (stated & format.modesIn(ours()));
    }

    /** TS 24.379 6.3.3.1.1: the caller's formats and attributes, at our ports. */
    void offer(Participant to) {
        Optional<SpeechFormat> format = session.format();
        SpeechStream speech = speech(
                format.map(SpeechFormat::protocol).orElse(session.demandsProtection() ? "RTP/SAVP" : "RTP/AVP"),
                Direction.SENDRECV,
                format.isEmpty()
                        ? SpeechFormat.EITHER_PACKING
                        : session.candidates().stream()
                                .map(each -> each.offer(each.format()))
                                .toList());
        Optional<FloorStream> floor = floor(session.negotiation().offer(to));
        ours = format.map(settled -> limited(settled.template().onwardOffer(context.newOrigin(), speech, floor)))
                .orElseGet(() -> Sdp.offer(context.newOrigin(), speech, floor));
    }

    /** The current media, with the call's limits and the priority that the participant has now. */
    void reoffer(Participant to) {
        Sdp current = LocalSdp.at(ours(), context.advertised(), ports);
        SpeechStream speech = current.speech().orElseThrow().withDirection(Direction.SENDRECV);
        List<Format> formats = session.candidates().stream()
                .map(format -> format.admits(modes) ? format : format.withModes(modes))
                .flatMap(format -> format.in(current).map(format::offer).stream())
                .toList();
        FloorParameters old = LocalSdp.parameters(current);
        FloorParameters fresh = session.negotiation().offer(to).withQueueing(old.queueing());
        Sdp next = LocalSdp.withParameters(
                current.withSpeech(formats.isEmpty() ? speech : speech.withFormats(formats)),
                replaced -> old.floorSsrc().isPresent()
                        ? fresh.withFloorSsrc(old.floorSsrc().getAsLong())
                        : fresh);
        ours = limited(next).following(ours());
    }

    /** Takes an answer that is known to have the call's format. */
    void accept(RemoteSdp answer) {
        theirs = answer;
        priorityLimit = FloorNegotiation.limitOfAnswer(LocalSdp.parameters(answer.sdp()), LocalSdp.parameters(ours()));
    }

    /** Answers an offer that is known to have the call's format. */
    void answer(RemoteSdp offer, Participant from, boolean implicitRequest) {
        SpeechStream offered = offer.sdp().speech().orElseThrow();
        FloorParameters parameters = LocalSdp.parameters(offer.sdp());
        Format format = session.format().orElseThrow().answer(offer.sdp());
        Sdp answer = limited(offer.sdp()
                .answer(
                        ours == null ? context.newOrigin() : ours.origin(),
                        speech(offered.protocol(), offered.direction().reversed(), List.of(format)),
                        floor(session.negotiation().answer(parameters, from, implicitRequest, ssrc, ownFloorSsrc()))));
        ours = ours == null ? answer : answer.withKeysOf(ours).following(ours);
        theirs = offer;
        priorityLimit = FloorNegotiation.limitOfOffer(parameters, from);
    }

    /** Brings an answer that has yet to be sent into line with the call's format and limits. */
    void revise() {
        modes = session.format().orElseThrow().modesIn(theirs().sdp());
        Format format = session.format().orElseThrow().answer(theirs().sdp());
        SpeechStream speech = ours().speech().orElseThrow();
        ours = limited(
                speech.formats().equals(List.of(format))
                        ? ours()
                        : ours().withSpeech(speech.withFormats(List.of(format))));
    }

    /**
     * Says in an answer that has yet to be sent that the floor is granted, if the offer allows it (TS 24.380 14.3.4).
     */
    boolean grant() {
        boolean understood = LocalSdp.parameters(theirs().sdp()).granted();
        if (understood) {
            ours = LocalSdp.withParameters(ours(), parameters -> parameters.withGranted(true));
        }
        return understood;
    }

    /** For an answer that has yet to be sent. */
    void takeKeysOf(Sdp other) {
        ours = ours().withKeysOf(other);
    }

    /** The next offer or answer names these ports. */
    void moveTo(LegPorts value) {
        ports = value;
    }

    /** Whether the far end may send what the call cannot carry, or may get modes that it was not offered. */
    boolean departsFromFormat() {
        return theirs != null && session.format().orElseThrow().departsFrom(ours(), theirs.sdp(), modes);
    }

    boolean moved() {
        return !LocalSdp.isAt(ours(), context.advertised(), ports);
    }

    StoredLeg stored(Participant participant, boolean originator) {
        return new StoredLeg(participant, originator, priorityLimit, ssrc, LocalSdp.stored(ours(), theirs()));
    }

    void restore(Sdp storedOurs, RemoteSdp storedTheirs, int limit) {
        ours = storedOurs;
        theirs = storedTheirs;
        priorityLimit = limit;
        modes = session.format().orElseThrow().modesIn(storedTheirs.sdp());
    }

    NegotiatedMedia negotiated(Participant participant, boolean originator) {
        Sdp remote = theirs().sdp();
        SpeechFormat format = session.format().orElseThrow();
        Direction direction = remote.speech().orElseThrow().direction();
        FloorParameters parameters = LocalSdp.parameters(remote);
        int ourType = format.in(ours()).orElseThrow().payloadType();
        return new NegotiatedMedia(
                participant,
                originator,
                context.remoteAddress(theirs(), participant.role() != Participant.Role.CLIENT),
                new NegotiatedMedia.Audio(
                        ourType,
                        format.in(remote, ourType).orElseThrow().payloadType(),
                        format.clockRate(),
                        format.encrypted(),
                        direction == Direction.SENDRECV || direction == Direction.SENDONLY,
                        direction == Direction.SENDRECV || direction == Direction.RECVONLY,
                        ssrc),
                remote.floor().isPresent() && ours().floor().isPresent(),
                parameters.queueing() && LocalSdp.parameters(ours()).queueing(),
                session.negotiation().maxPriority(participant, priorityLimit),
                (int) parameters.floorSsrc().orElse(ownFloorSsrc()));
    }

    private Sdp limited(Sdp sdp) {
        return session.format()
                .map(format -> sdp.withPacketTimeAtMost(format.limits().maxPacketTime()))
                .orElse(sdp);
    }

    private SpeechStream speech(String protocol, Direction direction, List<Format> formats) {
        return new SpeechStream(
                context.advertised(),
                ports.rtpPort(),
                ports.rtpPort() + 1,
                protocol,
                direction,
                formats,
                OptionalLong.empty());
    }

    private Optional<FloorStream> floor(FloorParameters parameters) {
        return session.floorControlled()
                ? Optional.of(new FloorStream(context.advertised(), ports.floorPort(), parameters))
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
