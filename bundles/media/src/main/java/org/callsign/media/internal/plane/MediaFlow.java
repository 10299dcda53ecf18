package org.callsign.media.internal.plane;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.callsign.media.internal.net.MediaSocket;
import org.jspecify.annotations.Nullable;

/** One socket and its far end, which is where the SDP says until packets show where it really is (RFC 7362). */
final class MediaFlow {
    /** After this much silence a NAT may have given the far end another port. */
    private static final long REBINDING = Duration.ofSeconds(5).toNanos();

    private final MediaSocket socket;
    private final Predicate<InetSocketAddress> ours;
    private final Predicate<ByteBuffer> hasContent;
    private @Nullable InetSocketAddress declared;
    private @Nullable InetAddress signalling;
    private boolean function;
    private @Nullable InetSocketAddress latched;
    private long lastHeard;

    /** @param hasContent whether a datagram is speech or a floor message, which a keep-alive is not */
    MediaFlow(MediaSocket socket, Predicate<InetSocketAddress> ours, Predicate<ByteBuffer> hasContent) {
        this.hasContent = hasContent;
        this.ours = ours;
        this.socket = socket;
    }

    MediaSocket socket() {
        return socket;
    }

    /** A re-offer of the same address keeps the latch. */
    void setRemote(Optional<InetSocketAddress> address, RemoteMediaAddress remoteAddress) {
        InetSocketAddress newDeclared = address.orElse(null);
        if (!Objects.equals(declared, newDeclared)) {
            latched = null;
        }
        declared = newDeclared;
        signalling = remoteAddress.signalling().orElse(null);
        function = remoteAddress.function();
    }

    /** Whether a datagram from there is the far end's. If so, that is where we send from now on. */
    boolean admits(ByteBuffer datagram, InetSocketAddress source, long now) {
        if (!source.equals(latched)) {
            if (!mayLatch(datagram, source, now)) {
                return false;
            }
            latched = source;
        }
        lastHeard = now;
        return true;
    }

    /**
     * The address and port in the SDP always win. Another port at a known address must not displace one that is in use.
     * A listener sends nothing from the port in its SDP, so a keep-alive from another port never displaces that one.
     */
    private boolean mayLatch(ByteBuffer datagram, InetSocketAddress source, long now) {
        InetAddress host = source.getAddress();
        boolean known = host.equals(signalling) || (declared != null && host.equals(declared.getAddress()));
        if (!known || (!function && ours.test(source))) {
            return false;
        }
        return latched == null
                || source.equals(declared)
                || (now - lastHeard > REBINDING && (!latched.equals(declared) || hasContent.test(datagram)));
    }

    boolean send(ByteBuffer datagram) {
        InetSocketAddress destination = latched != null ? latched : declared;
        return destination != null && socket.send(datagram, destination);
    }
}
