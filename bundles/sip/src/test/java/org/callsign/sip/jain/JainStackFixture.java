package org.callsign.sip.jain;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.stack.timers.SipTimer;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import javax.sip.SipException;
import org.callsign.sip.SipFlow;
import org.callsign.sip.net.HostResolver;
import org.callsign.sip.net.IngressLimiter;
import org.callsign.sip.net.MonotonicClock;
import org.callsign.sip.net.RawMessage;
import org.callsign.sip.net.RejectionCounters;
import org.callsign.sip.net.SipSockets;
import org.callsign.sip.net.TransportLimits;
import org.callsign.site.Endpoint;

/** A {@link JainStack} on a manual timer, and a UDP socket as the far end of its flow. */
final class JainStackFixture implements AutoCloseable {
    private static final String END_MARKER = "end";

    final RejectionCounters rejections = new RejectionCounters(fault -> {});

    /** What has arrived at the stack's own listening point. */
    final BlockingQueue<RawMessage> received = new LinkedBlockingQueue<>();

    final SipSockets sockets = new SipSockets(
            List.of(Endpoint.of("udp:127.0.0.1:0")),
            Optional.empty(),
            new IngressLimiter(TransportLimits.DEFAULT, rejections, address -> false, received::add),
            new HostResolver(MonotonicClock.SYSTEM));
    final Endpoint local = sockets.listeningPoints().get(0);
    final ManualSipTimer timer = new ManualSipTimer();

    /** The timer that the stack made from its properties, before {@link #timer} replaced it. */
    final SipTimer configuredTimer;

    final JainStack stack;
    final SipFlow flow;
    private final DatagramSocket farEnd;

    JainStackFixture() throws IOException, SipException {
        stack = JainStack.create(sockets, rejections);
        configuredTimer = stack.getTimer();
        configuredTimer.stop();
        stack.setTimer(timer);
        farEnd = new DatagramSocket(0, InetAddress.getByName("127.0.0.1"));
        farEnd.setSoTimeout(20_000);
        flow = SipFlow.to(Endpoint.of("udp:127.0.0.1:" + farEnd.getLocalPort()));
    }

    static SIPMessage parse(String text) throws ParseException {
        return new JainMessageParser().parseSIPMessage(text.getBytes(UTF_8), true, false, null);
    }

    /** The messages sent on the flow since the last call. A marker sent after them shows that all have arrived. */
    List<String> sent() throws IOException {
        sockets.send(END_MARKER.getBytes(UTF_8), flow, () -> {});
        List<String> messages = new ArrayList<>();
        for (String message = receive(); !message.equals(END_MARKER); message = receive()) {
            messages.add(message);
        }
        return messages;
    }

    private String receive() throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
        farEnd.receive(packet);
        return new String(packet.getData(), 0, packet.getLength(), UTF_8);
    }

    @Override
    public void close() {
        farEnd.close();
        sockets.close();
        stack.stop();
    }
}
