package org.callsign.scenarios;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.callsign.codec.Body;
import org.callsign.codec.EncodedBody;
import org.callsign.codec.MalformedBodyException;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Endpoint;

/** Datagrams between ports. Each body is written and read again by the real codec. */
public final class SimulatedNetwork {
    private final Simulation simulation;
    final Map<Endpoint, SimulatedTransport> ports = new HashMap<>();

    /** Every message that was sent, in order, without the transaction layer's repeats. */
    public final List<Sent> log = new ArrayList<>();

    /** The chance that a datagram is lost, and that it arrives twice. */
    public double loss;

    public double repetition;

    /** Each datagram takes 1 ms and a random part of this, so they overtake each other. */
    public Duration jitter = Duration.ZERO;

    /** Datagrams that match are lost. */
    public Predicate<Sent> blocked = sent -> false;

    public record Sent(Endpoint from, Endpoint to, SipMessage message) {
        public boolean isRequest(String method) {
            return message instanceof SipRequest request && request.is(method);
        }

        @Override
        public String toString() {
            String first = message instanceof SipRequest request
                    ? request.method() + " " + request.uri()
                    : Integer.toString(((SipResponse) message).status());
            return from + " -> " + to + " " + first + " " + message.headers().fields() + " " + message.body();
        }
    }

    SimulatedNetwork(Simulation simulation) {
        this.simulation = simulation;
    }

    /** Says whether the datagram will arrive. */
    boolean carry(Sent sent, Consumer<SimulatedTransport> arrival) {
        if (blocked.test(sent) || simulation.random.nextDouble() < loss) {
            return false;
        }
        int copies = simulation.random.nextDouble() < repetition ? 2 : 1;
        for (int i = 0; i < copies; i++) {
            Duration delay = Duration.ofMillis(1).plusNanos((long) (simulation.random.nextDouble() * jitter.toNanos()));
            simulation.after(
                    delay, () -> Optional.ofNullable(ports.get(sent.to())).ifPresent(arrival));
        }
        return true;
    }

    static Body throughCodec(Body body) {
        if (body.isEmpty()) {
            return body;
        }
        try {
            EncodedBody encoded = body.write();
            return Body.read(encoded.contentType(), encoded.content());
        } catch (MalformedBodyException e) {
            throw new AssertionError("unreadable: " + body, e);
        }
    }
}
