package org.callsign.events;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.callsign.api.Uri;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Loop;
import org.callsign.sip.Expires;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipService;
import org.callsign.sip.SipTimers;

/**
 * One feature's requests to one peer, sent in order and a few at a time, so that a burst here does not overload the
 * peer. Used on the loop. Each publication or subscription has one request at a time, which bounds the queue.
 */
final class PeerQueue {
    /** Well below what makes another Callsign shed load, and enough for 1,000 a second over a round trip of 60 ms. */
    static final int MAX_IN_FLIGHT = 64;

    private final Loop loop;
    private final SipService sip;
    private final Uri peer;
    private final Deque<Queued> waiting = new ArrayDeque<>();
    private int inFlight;
    private long answers;

    private record Queued(Supplier<SipRequest> request, SipFlow flow, boolean repeats, Consumer<SipResponse> outcome) {}

    /** @param peer its controlling PSI */
    PeerQueue(Loop loop, SipService sip, Uri peer) {
        this.loop = loop;
        this.sip = sip;
        this.peer = peer;
    }

    /** Sends a request once, and reports its final response. */
    void send(SipRequest request, SipFlow flow, Consumer<SipResponse> outcome) {
        waiting.add(new Queued(() -> request, flow, false, outcome));
        sendWaiting();
    }

    /** The same, but a 503 with Retry-After is followed by a new request, for as long as timer F would run. */
    void sendUntilServed(Supplier<SipRequest> request, SipFlow flow, Consumer<SipResponse> outcome) {
        waiting.add(new Queued(request, flow, true, outcome));
        sendWaiting();
    }

    private void sendWaiting() {
        while (inFlight < MAX_IN_FLIGHT && !waiting.isEmpty()) {
            attempt(waiting.remove(), loop.elapsedNanos() + SipTimers.TRANSACTION.toNanos());
            inFlight++;
        }
    }

    /** A request keeps its place while it waits to be repeated, so a busy peer gets fewer. */
    private void attempt(Queued queued, long deadline) {
        long answersBefore = answers;
        sip.send(queued.request().get(), queued.flow(), loop.reply(response -> {
            if (response.provisional()) {
                return;
            }
            if (response.status() != 408) {
                answers++;
            }
            retryAfter(response)
                    .filter(pause -> queued.repeats() && pause.toNanos() < deadline - loop.elapsedNanos())
                    .ifPresentOrElse(
                            pause -> loop.after(pause, () -> attempt(queued, deadline)),
                            () -> finish(queued, response, answers == answersBefore));
        }));
    }

    /** @param silent whether the peer has answered nothing for a whole timer F; the queued requests then fail too */
    private void finish(Queued queued, SipResponse response, boolean silent) {
        inFlight--;
        if (response.status() == 408 || response.status() == 503) {
            String message = "the peer " + peer + (silent ? " does not answer" : " failed with " + response.status());
            loop.faults().refused(new Fault("peer", "unavailable", message));
        }
        while (silent && !waiting.isEmpty()) {
            Queued unsent = waiting.remove();
            loop.execute(() -> unsent.outcome().accept(SipResponse.refusal(503, "the peer does not answer")));
        }
        sendWaiting();
        queued.outcome().accept(response);
    }

    /** RFC 3261 20.33. A comment or parameters may follow the number. */
    private static Optional<Duration> retryAfter(SipResponse response) {
        return response.headers()
                .text("Retry-After")
                .filter(text -> response.status() == 503)
                .map(text -> Expires.number(text.split("[\\s;(]", 2)[0]))
                .filter(OptionalLong::isPresent)
                .map(seconds -> Duration.ofSeconds(Math.max(seconds.getAsLong(), 1)));
    }
}
