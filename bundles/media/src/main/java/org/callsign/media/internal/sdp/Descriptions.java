package org.callsign.media.internal.sdp;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.callsign.codec.FloorParameters;
import org.callsign.codec.FloorStream;
import org.callsign.codec.MalformedBodyException;
import org.callsign.codec.Sdp;
import org.callsign.codec.SpeechStream;
import org.callsign.media.internal.net.Addresses;
import org.callsign.media.internal.net.Ports;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.ports.media.StoredSdp;

/** What is done to our descriptions, whoever they are for. */
public final class Descriptions {
    private Descriptions() {}

    /** The next description of a dialog: its version rises if, and only if, it differs (RFC 3264 clause 8). */
    public static Sdp following(Sdp previous, Sdp next) {
        Sdp same = next.withOrigin(previous.origin());
        return same.equals(previous)
                ? previous
                : same.withOrigin(previous.origin().next());
    }

    /** The description with both streams at these ports. */
    public static Sdp at(Sdp sdp, String address, Ports ports) {
        Sdp moved = sdp.withSpeech(sdp.speech().orElseThrow().at(address, ports.rtpPort()));
        return sdp.floor()
                .map(floor -> moved.withFloor(floor.at(address, ports.floorPort())))
                .orElse(moved);
    }

    /** Whether the description names this address and these ports. */
    public static boolean isAt(Sdp sdp, String address, Ports ports) {
        SpeechStream speech = sdp.speech().orElseThrow();
        return speech.address().equals(address)
                && speech.port() == ports.rtpPort()
                && sdp.floor().map(floor -> floor.port() == ports.floorPort()).orElse(true);
    }

    public static Sdp withParameters(Sdp sdp, UnaryOperator<FloorParameters> change) {
        return sdp.floor()
                .map(floor -> sdp.withFloor(floor.withParameters(change.apply(floor.parameters()))))
                .orElse(sdp);
    }

    /** Without what belongs to one exchange alone: the implicit request, and its answer. */
    public static FloorParameters lasting(FloorParameters old) {
        return new FloorParameters(
                old.queueing(),
                old.priority(),
                false,
                false,
                OptionalLong.empty(),
                old.floorSsrc(),
                old.noFloorControl());
    }

    public static FloorParameters parameters(Sdp sdp) {
        return sdp.floor().map(FloorStream::parameters).orElse(FloorParameters.NONE);
    }

    public static StoredSdp stored(Sdp ours, RemoteSdp theirs) {
        return new StoredSdp(ours.text(), theirs.sdp().text(), theirs.source().map(Addresses::text));
    }

    /** Our stored description, unless it is damaged. */
    public static Optional<Sdp> ours(StoredSdp stored) {
        return parse(stored.ours());
    }

    /** Their stored description, unless it is damaged. */
    public static Optional<RemoteSdp> theirs(StoredSdp stored) {
        return parse(stored.theirs())
                .map(sdp -> new RemoteSdp(sdp, stored.source().flatMap(Addresses::literal)));
    }

    private static Optional<Sdp> parse(String text) {
        try {
            return Optional.of(Sdp.parse(text)).filter(sdp -> sdp.speech().isPresent());
        } catch (MalformedBodyException damaged) {
            return Optional.empty();
        }
    }
}
