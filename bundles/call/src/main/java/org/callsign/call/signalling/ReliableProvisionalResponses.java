package org.callsign.call.signalling;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.sip.Headers;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;

/** The provisional responses to one INVITE that are repeated until their PRACK (RFC 3262 clause 3). */
final class ReliableProvisionalResponses {
    private final Loop loop;
    private final IncomingRequest invite;
    private final Runnable unacknowledged;
    private final Deque<Pending> queue = new ArrayDeque<>(1);
    private Timer timer = Timer.NONE;
    private long sequence;

    private record Pending(SipResponse response, Runnable acknowledged) {}

    /** @param unacknowledged runs if a response is never acknowledged */
    ReliableProvisionalResponses(Loop loop, IncomingRequest invite, Runnable unacknowledged) {
        this.loop = loop;
        this.invite = invite;
        this.unacknowledged = unacknowledged;
    }

    /** Whether the caller understands them. */
    boolean available() {
        Headers headers = invite.request().headers();
        return headers.lists("Supported", "100rel") || headers.lists("Require", "100rel");
    }

    void send(SipResponse response, Runnable acknowledged) {
        queue.add(new Pending(response, acknowledged));
        if (queue.size() == 1) {
            sendNext();
        }
    }

    void acknowledge(IncomingRequest prack) {
        List<String> names =
                List.of(prack.request().headers().text("RAck").orElse("").split("\\s+", -1));
        List<String> expected =
                List.of(Long.toString(sequence), Long.toString(invite.request().sequence()), "INVITE");
        if (queue.isEmpty() || !names.equals(expected)) {
            prack.respond(SipResponse.DOES_NOT_EXIST);
            return;
        }
        prack.respond(SipResponse.OK);
        stop();
        queue.remove().acknowledged().run();
        if (!queue.isEmpty() && !invite.answered()) {
            sendNext();
        }
    }

    /** Stops the repeats. A PRACK that is on its way is still answered. */
    void stop() {
        timer.cancel();
    }

    private void sendNext() {
        sequence++;
        SipResponse response =
                queue.element().response().with("Require", "100rel").with("RSeq", Long.toString(sequence));
        repeat(response, SipTimers.T1);
    }

    private void repeat(SipResponse response, Duration interval) {
        if (interval.compareTo(SipTimers.TRANSACTION) >= 0) {
            invite.respond(SipResponse.refusal(504, "no PRACK came"));
            unacknowledged.run();
        } else {
            invite.respond(response);
            timer = loop.after(interval, () -> repeat(response, interval.multipliedBy(2)));
        }
    }
}
