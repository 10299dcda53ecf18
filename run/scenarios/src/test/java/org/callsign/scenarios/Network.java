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
import org.callsign.codec.Encoded;
import org.callsign.codec.MalformedBodyException;
import org.callsign.sip.Message;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.site.Endpoint;

/** Datagrams between ports. Each body is written and read again by the real codec. */
public final class Network {
    private final World world;
    final Map<Endpoint, Port> ports = new HashMap<>();

    /** Every message that was sent, in order, without the transaction layer's repeats. */
    public final List<Sent> log = new ArrayList<>();

    /** The chance that a datagram is lost, and that it arrives twice. */
    public double loss;

    public double repetition;

    /** Each datagram takes 1 ms and a random part of this, so they overtake each other. */
    public Duration jitter = Duration.ZERO;

    /** Datagrams that match are lost. */
    public Predicate<Sent> blocked = sent -> false;

    public record Sent(Endpoint from, Endpoint to, Message message) {
        public boolean isRequest(String method) {
            return message instanceof Request request && request.is(method);
        }

        @Override
        public String toString() {
            String first = message instanceof Request request
                    ? request.method() + " " + request.uri()
                    : Integer.toString(((Response) message).status());
            return from + " -> " + to + " " + first + " " + message.headers().fields() + " " + message.body();
        }
    }

    Network(World world) {
        this.world = world;
    }

    /** Says whether the datagram will arrive. */
    boolean carry(Sent sent, Consumer<Port> arrival) {
        if (blocked.test(sent) || world.random.nextDouble() < loss) {
            return false;
        }
        int copies = world.random.nextDouble() < repetition ? 2 : 1;
        for (int i = 0; i < copies; i++) {
            Duration delay = Duration.ofMillis(1).plusNanos((long) (world.random.nextDouble() * jitter.toNanos()));
            world.after(delay, () -> Optional.ofNullable(ports.get(sent.to())).ifPresent(arrival));
        }
        return true;
    }

    static Body throughCodec(Body body) {
        if (body.isEmpty()) {
            return body;
        }
        try {
            Encoded encoded = body.write();
            return Body.read(encoded.contentType(), encoded.content());
        } catch (MalformedBodyException e) {
            throw new AssertionError("unreadable: " + body, e);
        }
    }
}
