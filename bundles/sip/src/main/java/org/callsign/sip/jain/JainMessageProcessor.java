package org.callsign.sip.jain;

import gov.nist.core.HostPort;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import java.net.InetAddress;
import java.util.Optional;
import org.callsign.sip.SipFlow;
import org.callsign.sip.net.SipSockets;
import org.callsign.sip.net.TransportLimits;
import org.callsign.site.Endpoint;

/**
 * Adapts a listening point to JAIN-SIP. JAIN-SIP's own processors use blocking threads for each connection, have no
 * limits, and connect to any address that a message names.
 */
final class JainMessageProcessor extends MessageProcessor {
    final SipSockets sockets;
    private final Endpoint local;

    JainMessageProcessor(SIPTransactionStack stack, InetAddress address, Endpoint local, SipSockets sockets) {
        super(address, local.port(), local.transport().name(), stack);
        this.local = local;
        this.sockets = sockets;
    }

    /** The stack asks for this to answer a datagram. */
    @Override
    public MessageChannel createMessageChannel(HostPort target) {
        return channel(target.getHost().getHostname().replace("[", "").replace("]", ""), target.getPort());
    }

    @Override
    public MessageChannel createMessageChannel(InetAddress host, int port) {
        return channel(host.getHostAddress(), port);
    }

    private FlowChannel channel(String host, int port) {
        return new FlowChannel(
                this, new SipFlow(new Endpoint(local.transport(), host, port), Optional.of(local)), () -> {});
    }

    @Override
    public SIPTransactionStack getSIPStack() {
        return sipStack;
    }

    @Override
    public int getDefaultTargetPort() {
        return getDefaultPort(transport);
    }

    @Override
    public boolean isSecure() {
        return local.transport() == Endpoint.Transport.TLS;
    }

    @Override
    public int getMaximumMessageSize() {
        return TransportLimits.SERVER_MESSAGE_BYTES;
    }

    @Override
    public boolean inUse() {
        return false;
    }

    @Override
    public void start() {}

    @Override
    public void stop() {}
}
