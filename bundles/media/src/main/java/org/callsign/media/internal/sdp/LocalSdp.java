package org.callsign.media.internal.sdp;

import java.net.InetAddress;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.callsign.codec.FloorParameters;
import org.callsign.codec.FloorStream;
import org.callsign.codec.MalformedBodyException;
import org.callsign.codec.Sdp;
import org.callsign.codec.SpeechStream;
import org.callsign.media.internal.net.IpAddresses;
import org.callsign.media.internal.net.LegPorts;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.ports.media.StoredSdp;

/** Operations on the SDP that this server sends, to any far end. */
public final class LocalSdp {
    private LocalSdp() {}

    /** A multicast stream could only be answered with its own address (RFC 3264 6.2), so it is refused. */
    public static boolean isUnicast(SpeechStream speech) {
        String address = speech.address();
        boolean possible =
                address.startsWith("22") || address.startsWith("23") || address.regionMatches(true, 0, "ff", 0, 2);
        return !possible
                || IpAddresses.literal(address)
                        .filter(InetAddress::isMulticastAddress)
                        .isEmpty();
    }

    /** The description with both streams at these ports. */
    public static Sdp at(Sdp sdp, String address, LegPorts ports) {
        Sdp moved = sdp.withSpeech(sdp.speech().orElseThrow().at(address, ports.rtpPort()));
        return sdp.floor()
                .map(floor -> moved.withFloor(floor.at(address, ports.floorPort())))
                .orElse(moved);
    }

    /** Whether the description names this address and these ports. */
    public static boolean isAt(Sdp sdp, String address, LegPorts ports) {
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

    public static FloorParameters parameters(Sdp sdp) {
        return sdp.floor().map(FloorStream::parameters).orElse(FloorParameters.NONE);
    }

    public static StoredSdp stored(Sdp ours, RemoteSdp theirs) {
        return new StoredSdp(ours.text(), theirs.sdp().text(), theirs.source().map(IpAddresses::text));
    }

    /** Our stored description, unless it is damaged. */
    public static Optional<Sdp> ours(StoredSdp stored) {
        return parse(stored.ours());
    }

    /** Their stored description, unless it is damaged. */
    public static Optional<RemoteSdp> theirs(StoredSdp stored) {
        return parse(stored.theirs())
                .map(sdp -> new RemoteSdp(sdp, stored.source().flatMap(IpAddresses::literal)));
    }

    private static Optional<Sdp> parse(String text) {
        try {
            return Optional.of(Sdp.parse(text)).filter(sdp -> sdp.speech().isPresent());
        } catch (MalformedBodyException damaged) {
            return Optional.empty();
        }
    }
}
