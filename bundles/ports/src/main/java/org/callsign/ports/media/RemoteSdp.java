package org.callsign.ports.media;

import java.net.InetAddress;
import java.util.Optional;
import org.callsign.codec.Sdp;

/**
 * The other end's offer or answer.
 *
 * @param source the address that its SIP message came from. Packets from there are accepted too; none if it was made by
 *     another function of this server
 */
public record RemoteSdp(Sdp sdp, Optional<InetAddress> source) {
    public static RemoteSdp from(InetAddress source, Sdp sdp) {
        return new RemoteSdp(sdp, Optional.of(source));
    }

    /** A description that crossed no network. */
    public static RemoteSdp local(Sdp sdp) {
        return new RemoteSdp(sdp, Optional.empty());
    }
}
