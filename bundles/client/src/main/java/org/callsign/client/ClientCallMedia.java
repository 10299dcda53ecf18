package org.callsign.client;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.callsign.client.CallRequest.FloorUse;
import org.callsign.codec.FloorParameters;
import org.callsign.codec.FloorStream;
import org.callsign.codec.Sdp;
import org.callsign.codec.SdpOrigin;
import org.callsign.codec.SpeechStream;
import org.callsign.codec.SpeechStream.Format;
import org.callsign.media.packet.FloorPackets;
import org.jspecify.annotations.Nullable;

/** A call's media: its ports, and the offers and answers that connect them (TS 24.379 6.2.1, 6.2.2). */
final class ClientCallMedia {
    /** The most that the grammar of {@code mc_priority} allows. The server answers with what the user may have. */
    private static final int HIGHEST_PRIORITY = 99;

    final ClientRtpStream speech;
    final FloorParticipant floor;

    private final String host;
    private final ClientMediaPort rtp;
    private final ClientMediaPort control;

    /** Held so that reports go to nobody else. They are not read. */
    private final ClientMediaPort rtcp;

    private SdpOrigin origin;
    private @Nullable Sdp own;
    private boolean closed;

    ClientCallMedia(ClientUserAgent agent, ClientMediaSelector sockets) {
        host = sockets.host();
        origin = SdpOrigin.of(ThreadLocalRandom.current().nextLong(Long.MAX_VALUE), host);
        rtp = new ClientMediaPort(agent, sockets, false);
        rtcp = new ClientMediaPort(agent, sockets, false);
        control = new ClientMediaPort(agent, sockets, true);
        speech = new ClientRtpStream(agent.loop, rtp::send);
        floor = new FloorParticipant(
                agent.loop, message -> control.send(FloorPackets.write(message)), speech::beginBurst);
    }

    static boolean canAnswer(Sdp offer) {
        return format(offer).isPresent();
    }

    private static Optional<Format> format(Sdp sdp) {
        return sdp.speech().filter(stream -> stream.protocol().equalsIgnoreCase("RTP/AVP")).stream()
                .flatMap(stream -> stream.formats().stream())
                .filter(format -> format.encoding().equals(Format.AMR_WB.encoding()))
                .findFirst();
    }

    Sdp offer(FloorUse use) {
        FloorParameters parameters = FloorParameters.NONE
                .withQueueing(true)
                .withPriority(HIGHEST_PRIORITY)
                .withImplicitRequest(use == FloorUse.AT_ONCE);
        return issue(Sdp.offer(
                origin,
                stream(Format.AMR_WB),
                use == FloorUse.NONE ? Optional.empty() : Optional.of(stream(parameters))));
    }

    /** The media in use, without asking for the floor again. */
    Sdp offerAgain() {
        Sdp last = requireNonNull(own);
        return issue(last.floor()
                .map(stream ->
                        last.withFloor(stream.withParameters(stream.parameters().withImplicitRequest(false))))
                .orElse(last));
    }

    Sdp answer(Sdp offer) {
        Optional<FloorStream> ours = offer.floor()
                .map(FloorStream::parameters)
                .map(offered -> FloorParameters.NONE.withQueueing(offered.queueing()))
                .map(agreed -> offer.floor().get().parameters().priority().stream()
                        .mapToObj(agreed::withPriority)
                        .findFirst()
                        .orElse(agreed))
                .map(this::stream);
        Sdp answer = issue(offer.answer(origin, stream(format(offer).orElseThrow()), ours));
        connect(offer, false);
        return answer;
    }

    void answered(Sdp answer) {
        connect(answer, true);
    }

    private void connect(Sdp theirs, boolean isAnswer) {
        format(theirs).ifPresent(format -> {
            SpeechStream stream = theirs.speech().orElseThrow();
            speech.format = format;
            rtp.connect(stream.address(), stream.port(), speech::received);
        });
        theirs.floor().filter(stream -> requireNonNull(own).floor().isPresent()).ifPresent(stream -> {
            control.connect(
                    stream.address(),
                    stream.port(),
                    datagram -> FloorPackets.read(ByteBuffer.wrap(datagram)).forEach(floor::received));
            floor.start(
                    stream.parameters().priority(),
                    isAnswer && stream.parameters().implicitRequest());
        });
    }

    /** The version rises only when the description changes (RFC 3264 clause 8). */
    private Sdp issue(Sdp description) {
        if (own != null && !own.equals(description)) {
            origin = origin.next();
        }
        own = description.withOrigin(origin);
        return own;
    }

    private SpeechStream stream(Format format) {
        return SpeechStream.of(host, rtp.port(), List.of(format)).withRtcpPort(rtcp.port());
    }

    private FloorStream stream(FloorParameters parameters) {
        return new FloorStream(host, control.port(), parameters);
    }

    boolean mayTalk() {
        FloorStatus now = floor.state.get();
        return !closed && (now.granted() || now.status() == FloorStatus.Status.NONE);
    }

    void close() {
        closed = true;
        floor.stop();
        Stream.of(rtp, rtcp, control).forEach(ClientMediaPort::close);
    }
}
