package org.callsign.sip.transport;

import java.util.List;
import java.util.Optional;
import org.callsign.sip.jain.JainTransport;
import org.callsign.site.Endpoint;

/** Opens real transports outside a framework, as a client does. */
public final class Transports {
    private Transports() {}

    /** A transport that holds sockets and threads until it is closed. */
    public interface Open extends Transport, AutoCloseable {
        @Override
        void close();
    }

    /** @throws IllegalStateException if an address cannot be bound */
    public static Open open(List<Endpoint> listen) {
        return new JainTransport(listen, Optional.empty());
    }
}
