package org.callsign.sip.jain;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.RawMessageChannel;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import java.net.InetAddress;
import org.callsign.sip.SipFlow;
import org.callsign.sip.net.SipSockets;
import org.callsign.site.Endpoint;
import org.jspecify.annotations.Nullable;

/** Adapts a flow to JAIN-SIP's channel. Every message goes to the flow's far end, whatever address JAIN-SIP names. */
final class FlowChannel extends MessageChannel implements RawMessageChannel {
    private final SipSockets sockets;
    private final SipFlow flow;
    private final Runnable failed;

    FlowChannel(JainMessageProcessor processor, SipFlow flow, Runnable failed) {
        messageProcessor = processor;
        sockets = processor.sockets;
        this.flow = flow;
        this.failed = failed;
    }

    @Override
    public void sendMessage(SIPMessage message) {
        byte[] bytes = message instanceof PlainRequest ours ? ours.written : message.encodeAsBytes(getTransport());
        sockets.send(bytes, flow, failed);
    }

    @Override
    public void sendMessage(SIPMessage message, @Nullable InetAddress address, int port) {
        sendMessage(message);
    }

    @Override
    protected void sendMessage(byte[] message, @Nullable InetAddress address, int port, boolean reconnect) {
        sockets.send(message, flow, failed);
    }

    /**
     * JAIN-SIP calls this for a message addressed to its own listening point. It is sent through the socket like any
     * other.
     */
    @Override
    public void processMessage(SIPMessage message) {
        sendMessage(message);
    }

    @Override
    public SIPTransactionStack getSIPStack() {
        return messageProcessor.getSIPStack();
    }

    @Override
    public String getTransport() {
        return flow.remote().transport().name();
    }

    @Override
    protected String getPeerProtocol() {
        return getTransport();
    }

    @Override
    public boolean isReliable() {
        return flow.reliable();
    }

    @Override
    public boolean isSecure() {
        return flow.remote().transport() == Endpoint.Transport.TLS;
    }

    @Override
    public String getPeerAddress() {
        return flow.remote().host();
    }

    @Override
    public int getPeerPort() {
        return flow.remote().port();
    }

    @Override
    public String getViaHost() {
        return getPeerAddress();
    }

    @Override
    public int getViaPort() {
        return getPeerPort();
    }

    @Override
    public int getPeerPacketSourcePort() {
        return getPeerPort();
    }

    /** The stack only hands this back to {@link #sendMessage}, and the far end may be a name. */
    @Override
    protected @Nullable InetAddress getPeerInetAddress() {
        return null;
    }

    @Override
    public @Nullable InetAddress getPeerPacketSourceAddress() {
        return null;
    }

    @Override
    public String getKey() {
        return flow.toString();
    }

    @Override
    public void close() {}
}
