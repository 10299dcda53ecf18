package org.callsign.events;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.callsign.api.Uri;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;

/**
 * Paces the NOTIFYs that tell many subscribers of the same change. Used on the loop.
 *
 * <p>The subscribers to one resource with one filter are notified in rounds, and each gets the state of the moment at
 * which its NOTIFY is sent. While changes go on, the pause between rounds grows with the bytes of the last one. All
 * rounds together are sent in small slices, so they never fill the queues that calls pass through.
 */
final class NotifyFanOut {
    /** One resource's rounds average 4 MB a second while it keeps changing. */
    private static final long NANOS_PER_BYTE = 250;
    /** Rounds that cost less than this, about 400 KB, follow each other without a pause. */
    private static final long BURST_NANOS = Duration.ofMillis(100).toNanos();
    /** Once the changes stop, the final state is sent after this at the latest. */
    private static final long QUIET_NANOS = Duration.ofSeconds(2).toNanos();

    private static final Duration SLICE = Duration.ofMillis(10);
    private static final int NOTIFIES_PER_SLICE = 25;
    private static final int BYTES_PER_SLICE = 600_000;
    private static final int HEADER_BYTES = 600;

    private final Loop loop;
    private final BooleanSupplier busy;
    private final boolean waitsForDisk;
    private final Map<Audience, Rounds> byAudience = new HashMap<>();
    private final Deque<Rounds> sending = new ArrayDeque<>();
    private long sliceEnds;
    private int notifiesLeft;
    private long bytesLeft;
    private boolean running;

    /** A subscriber whose state has changed. */
    interface Recipient {
        SubscriptionTarget target();

        /** Sends the present state unless that is needless or must wait, and gives the size of the body if it does. */
        OptionalInt notifyOfChange();
    }

    private record Audience(Uri resource, Set<String> filter) {}

    /**
     * @param busy whether messages are queuing up; a slice is then one NOTIFY
     * @param waitsForDisk whether NOTIFYs are held until a commit, so that slices would pile up behind a slow disk
     */
    NotifyFanOut(Loop loop, BooleanSupplier busy, boolean waitsForDisk) {
        this.loop = loop;
        this.busy = busy;
        this.waitsForDisk = waitsForDisk;
    }

    void changed(Recipient recipient) {
        SubscriptionTarget target = recipient.target();
        Audience audience = new Audience(target.resource(), target.filter());
        Rounds known = byAudience.get(audience);
        if (known != null) {
            known.add(recipient);
            return;
        }
        // The first goes at once, so a resource with one subscriber never waits behind a large group.
        Rounds rounds = new Rounds(audience);
        byAudience.put(audience, rounds);
        loop.execute(() -> rounds.send(recipient));
        loop.execute(rounds::review);
    }

    private void begin(Rounds rounds) {
        sending.add(rounds);
        if (!running) {
            running = true;
            loop.execute(this::resume);
        }
    }

    private void resume() {
        if (loop.elapsedNanos() >= sliceEnds) {
            sliceEnds = loop.elapsedNanos() + SLICE.toNanos();
            notifiesLeft = busy.getAsBoolean() ? 1 : NOTIFIES_PER_SLICE;
            bytesLeft = BYTES_PER_SLICE;
        }
        sendNext();
    }

    /** The audiences take turns. Each NOTIFY is a step of its own, so an exception in one does not stop the others. */
    private void sendNext() {
        if (sending.isEmpty()) {
            running = false;
        } else if (notifiesLeft > 0 && bytesLeft > 0) {
            loop.execute(this::sendNext);
            notifiesLeft--;
            bytesLeft -= sending.remove().sendNext();
        } else if (waitsForDisk) {
            loop.afterCommit(() -> loop.after(SLICE, this::resume));
        } else {
            loop.after(SLICE, this::resume);
        }
    }

    /** One audience's round under way, and the one after it. */
    private final class Rounds {
        private final Audience audience;
        private final Set<Recipient> current = new LinkedHashSet<>();
        private final Set<Recipient> next = new LinkedHashSet<>();
        private Timer timer = Timer.NONE;
        private long lastChange;
        /** When the bytes sent so far would have left at the average rate. */
        private long drainedAt;

        Rounds(Audience audience) {
            this.audience = audience;
        }

        void add(Recipient recipient) {
            lastChange = loop.elapsedNanos();
            if (!current.contains(recipient) && next.add(recipient) && next.size() == 1) {
                loop.execute(this::review);
            }
        }

        /** Begins the next round, waits until it is due, or drops an audience that has nothing left to be sent. */
        void review() {
            timer.cancel();
            if (!current.isEmpty()) {
                return;
            }
            long now = loop.elapsedNanos();
            long due = next.isEmpty() ? drainedAt : Math.min(drainedAt - BURST_NANOS, lastChange + QUIET_NANOS);
            if (due > now) {
                timer = loop.after(Duration.ofNanos(due - now), this::review);
            } else if (next.isEmpty()) {
                byAudience.remove(audience, this);
            } else {
                current.addAll(next);
                next.clear();
                drainedAt = Math.min(drainedAt, now + BURST_NANOS);
                begin(this);
            }
        }

        int sendNext() {
            Recipient recipient = current.iterator().next();
            current.remove(recipient);
            if (current.isEmpty()) {
                loop.execute(this::review);
            } else {
                sending.add(this);
            }
            return send(recipient);
        }

        int send(Recipient recipient) {
            OptionalInt body = recipient.notifyOfChange();
            int bytes = body.isPresent() ? body.getAsInt() + HEADER_BYTES : 0;
            drainedAt = Math.max(drainedAt, loop.elapsedNanos()) + bytes * NANOS_PER_BYTE;
            return bytes;
        }
    }
}
