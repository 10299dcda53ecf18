package org.callsign.sip.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.callsign.sip.SipCounters.Cause;
import org.callsign.sip.SipFlow;

/** Holds each source to its rate before anything is parsed or queued. Called on the sockets' threads. */
public final class IngressLimiter {
    private static final int BURST_SECONDS = 5;
    private static final int REFUSALS_A_SECOND = 20;
    private static final double BYTES_A_REQUEST = 8192;

    /** We asked for responses, and one call can bring many from behind one NAT. */
    private static final double RESPONSE = 0.1;

    private static final byte[] STATUS_LINE = "SIP/".getBytes(UTF_8);

    final TransportLimits limits;
    final RejectionCounters rejectionCounters;
    private final Predicate<String> servers;
    private final Consumer<RawMessage> packets;
    private final RateLimiter<String> requests;
    private final RateLimiter<String> refusals;

    /** @param servers tells the addresses of cores and peers */
    public IngressLimiter(
            TransportLimits limits,
            RejectionCounters rejectionCounters,
            Predicate<String> servers,
            Consumer<RawMessage> packets) {
        this.limits = limits;
        this.rejectionCounters = rejectionCounters;
        this.servers = servers;
        this.packets = packets;
        InstantSource clock = MonotonicClock.SYSTEM;
        Duration second = Duration.ofSeconds(1);
        requests = new RateLimiter<>(clock, second.dividedBy(limits.rate()), (long) limits.rate() * BURST_SECONDS);
        refusals = new RateLimiter<>(clock, second.dividedBy(REFUSALS_A_SECOND), REFUSALS_A_SECOND);
    }

    boolean isServer(String address) {
        return servers.test(address);
    }

    void arrived(byte[] bytes, SipFlow flow, boolean tooLarge) {
        boolean server = isServer(flow.remote().host());
        Optional<Cause> over = tooLarge ? Optional.of(Cause.TOO_LARGE) : Optional.empty();
        if (!server) {
            String source = HostResolver.source(flow.remote().host());
            if (!requests.take(source, cost(bytes))) {
                if (!refusals.take(source, 1)) {
                    rejectionCounters.add(Cause.RATE, RejectionCounters.OVER_RATE);
                    return;
                }
                over = Optional.of(Cause.RATE);
            }
        }
        packets.accept(new RawMessage(ByteBuffer.wrap(bytes), flow, server, over));
    }

    private static double cost(byte[] bytes) {
        boolean response = Arrays.mismatch(bytes, STATUS_LINE) == STATUS_LINE.length;
        return Math.max(response ? RESPONSE : 1, bytes.length / BYTES_A_REQUEST);
    }
}
