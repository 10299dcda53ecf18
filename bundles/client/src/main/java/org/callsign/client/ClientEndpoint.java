package org.callsign.client;

import java.io.IOException;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.site.Endpoint;

/**
 * One SIP port and the threads behind it, shared by any number of clients of one server.
 *
 * <p>A server tells a user's devices apart by their ports, so each device of one user needs an endpoint of its own.
 *
 * <p>All methods in this package may be called on any thread, and none blocks. Futures complete, and listeners are
 * called, on the endpoint's one thread, where nothing may wait. Every future completes: with a {@link RefusedException}
 * if the other side says no, and with a {@link java.util.concurrent.TimeoutException} if nothing happens.
 */
public final class ClientEndpoint implements AutoCloseable {
    private final ClientTransport transport;
    private final ClientMediaSelector sockets;

    private ClientEndpoint(ClientTransport transport) throws IOException {
        this.transport = transport;
        try {
            sockets = new ClientMediaSelector(transport.local().host());
        } catch (IOException e) {
            transport.close();
            throw e;
        }
    }

    /** Binds a free port from which this server can be reached, by UDP or TCP. */
    public static ClientEndpoint open(Endpoint server) throws IOException {
        return new ClientEndpoint(ClientTransport.open(server));
    }

    /** Where it listens. */
    public Endpoint address() {
        return transport.local();
    }

    /**
     * A client that has yet to log on.
     *
     * @throws IllegalArgumentException if this endpoint already has one with that public identity
     */
    public Client client(Account account) {
        return new SoftClient(account, new ClientUserAgent(transport, account.identity(), account.password()), sockets);
    }

    /**
     * Acts as another server, which the site must list as a peer.
     *
     * @param own the peer's participating PSI
     * @param controlling the controlling PSI of the server that is asked
     */
    public PeerServer peer(Uri own, Uri controlling) {
        return new PeerAliasResolver(new ClientUserAgent(transport, own, Optional.empty()), controlling);
    }

    /** Shows the listener all traffic from now on. */
    public void listen(TrafficListener listener) {
        transport.listen(listener);
    }

    /** Goes silent, as if the power had failed: nobody is logged off. The SIP port is free about a second later. */
    @Override
    public void close() {
        transport.close();
        sockets.close();
    }
}
