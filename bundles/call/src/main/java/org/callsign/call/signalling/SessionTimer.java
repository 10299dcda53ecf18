package org.callsign.call.signalling;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.callsign.call.context.CallRefusedException;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.sip.Expires;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** Keeps a dialog alive, and ends one whose far end has gone (RFC 4028). */
final class SessionTimer {
    private static final long MIN_SECONDS = 90;
    private static final long DEFAULT_SECONDS = 3600;

    /** How soon a refresh is tried again while none has succeeded. */
    private static final Duration RETRY = Duration.ofSeconds(10);

    private final Loop loop;
    private final Runnable refresh;
    private final Runnable expired;
    private final Runnable restarted;
    private Instant began = Instant.EPOCH;
    private Timer refreshing = Timer.NONE;
    private Timer expiry = Timer.NONE;
    private long seconds = DEFAULT_SECONDS;
    private long least = MIN_SECONDS;
    private boolean running;
    private boolean weRefresh;

    SessionTimer(Loop loop, Runnable refresh, Runnable expired, Runnable restarted) {
        this.loop = loop;
        this.refresh = refresh;
        this.expired = expired;
        this.restarted = restarted;
    }

    /** Only a sender that knows of timers can be asked for a longer one (clause 9). */
    static void check(SipRequest request) throws CallRefusedException {
        if (supported(request) && number(request, "Session-Expires").orElse(DEFAULT_SECONDS) < MIN_SECONDS) {
            throw new CallRefusedException(SipResponse.of(422).with("Min-SE", Long.toString(MIN_SECONDS)));
        }
    }

    /** The headers for a 2xx to a refresh, which leaves the roles as they are unless it names them. */
    Headers answer(SipRequest request) {
        return answer(request, weRefresh);
    }

    /** Starts the interval again, and gives the headers for the 2xx. A sender that cannot refresh leaves it to us. */
    Headers answer(SipRequest request, boolean preferToRefresh) {
        long asked = number(request, "Session-Expires").orElse(seconds);
        long demanded = number(request, "Min-SE").orElse(MIN_SECONDS);
        // Our own refreshes must repeat the largest minimum that the dialog has seen (7.4).
        least = Math.max(least, demanded);
        start(
                Math.max(asked, demanded),
                !supported(request)
                        || refresher(request).map("uas"::equalsIgnoreCase).orElse(preferToRefresh));
        Headers headers = Headers.NONE.plus("Session-Expires", seconds + ";refresher=" + (weRefresh ? "uas" : "uac"));
        return supported(request) ? headers.plus("Require", "timer") : headers;
    }

    /** The headers for a request of ours. The first leaves the choice of refresher open (TS 24.379 6.3.3.1.2). */
    Headers offer() {
        String role = weRefresh ? ";refresher=uac" : ";refresher=uas";
        Headers headers = Headers.NONE.plus("Session-Expires", Math.max(seconds, least) + (running ? role : ""));
        return least > MIN_SECONDS ? headers.plus("Min-SE", Long.toString(least)) : headers;
    }

    /** Starts the interval again, after a 2xx to a request of ours. */
    void answered(SipResponse response) {
        start(
                number(response, "Session-Expires").orElse(Math.max(seconds, least)),
                refresher(response).filter("uas"::equalsIgnoreCase).isEmpty());
    }

    /** Whether the response is a 422 that a longer interval, now adopted, would satisfy. */
    boolean lengthen(SipResponse response) {
        long demanded = number(response, "Min-SE").orElse(0);
        if (response.status() != 422 || demanded <= Math.max(seconds, least)) {
            return false;
        }
        // The interval that runs is as it was, until a 2xx comes (clause 10).
        least = demanded;
        return true;
    }

    void stop() {
        refreshing.cancel();
        expiry.cancel();
    }

    StoredDialog.Interval interval() {
        return new StoredDialog.Interval(began, seconds, least, weRefresh);
    }

    /** The far end's timer has run on through the restart, so this one goes on where it was. */
    void restore(StoredDialog.Interval interval) {
        running = true;
        // The date may have been set back since.
        began = Collections.min(List.of(interval.began(), loop.now()));
        seconds = interval.seconds();
        least = interval.least();
        weRefresh = interval.weRefresh();
    }

    /** Sets the timers for what is left of the interval. */
    void run() {
        stop();
        Duration left = Duration.between(loop.now(), began).plusSeconds(seconds);
        expiry = loop.after(left.minusSeconds(Math.min(32, seconds / 3)), expired);
        if (weRefresh) {
            refreshAfter(left.minusSeconds(seconds - seconds / 2));
        }
    }

    private void start(long interval, boolean ourTurn) {
        running = true;
        began = loop.now();
        seconds = Math.max(interval, MIN_SECONDS);
        weRefresh = ourTurn;
        run();
        restarted.run();
    }

    private void refreshAfter(Duration delay) {
        refreshing = loop.after(delay, () -> {
            refreshAfter(RETRY);
            refresh.run();
        });
    }

    private static boolean supported(SipRequest request) {
        return request.headers().lists("Supported", "timer")
                || request.headers().lists("Require", "timer");
    }

    private static Optional<String> refresher(SipMessage message) {
        return message.headers().value("Session-Expires").flatMap(value -> value.parameter("refresher"));
    }

    private static OptionalLong number(SipMessage message, String header) {
        return Expires.number(
                message.headers().value(header).map(HeaderValue::value).orElse(""));
    }
}
