package org.callsign.events;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;

/**
 * When a notifier sends a subscription's next NOTIFY, and what follows its response (RFC 6665 4.2.2). {@link #next} is
 * a pure function; an instance is its working copy of the state.
 *
 * <p>At most one NOTIFY is in flight, so they arrive in order and a slow subscriber gets fewer of them.
 */
final class ServerSubscriptionMachine {
    static final int MAX_CAUSES = 32;

    /**
     * About a day of retries. RFC 6665 4.2.2 would give up at the first timeout, but a radio that was in a tunnel would
     * then never learn that its subscription, which never expires, is gone.
     */
    static final int MAX_FAILURES = 900;

    private static final Set<Integer> FATAL = Set.of(404, 405, 410, 416, 480, 481, 482, 483, 484, 485, 489, 501, 604);

    private boolean due;
    private boolean stale;
    private boolean inFlight;
    private boolean inSync;
    private boolean ended;
    private int failures;
    private List<String> causes;

    /**
     * What a subscription remembers between events.
     *
     * @param due whether a NOTIFY must be sent as soon as none is in flight
     * @param stale whether the resource has changed since the last NOTIFY, so that the next waits for its round
     * @param inSync whether the subscriber has every NOTIFY so far, and has not refreshed since
     * @param failures the temporary failures in a row
     * @param causes the {@code p-id} of each PUBLISH that awaits its NOTIFY, the oldest first
     */
    record State(
            boolean due,
            boolean stale,
            boolean inFlight,
            boolean inSync,
            boolean ended,
            int failures,
            List<String> causes) {
        static final State INITIAL = new State(false, false, false, false, false, 0, List.of());
    }

    sealed interface Event {}

    /** The events that need no arguments. */
    enum Signal implements Event {
        /** A SUBSCRIBE has begun or refreshed the subscription. */
        SUBSCRIBED,
        /** The resource has changed. */
        CHANGED,
        /** The subscriber has a new address. */
        MOVED,
        /** The subscription is idle, and its subscriber may have lost it. */
        PROBED,
        /** The step that {@link Simple#SCHEDULE_STEP} asked for. */
        STEP,
        /** The turn that {@link Simple#JOIN_ROUND} asked for. */
        ROUND,
        /** The NOTIFY that {@link Notify} asked for is on its way. */
        SENT,
        /** That NOTIFY was not sent, because the resource's state is not yet known. */
        NOT_SENT,
        ENDED
    }

    /** A PUBLISH with this {@code p-id} has been handled. Its NOTIFY waits for no round. */
    record Published(String cause) implements Event {}

    /**
     * The final response to the NOTIFY in flight.
     *
     * @param cause that of the NOTIFY
     * @param more whether the event package has another NOTIFY to follow at once
     */
    record Answered(SipResponse response, Optional<String> cause, boolean more) implements Event {}

    sealed interface Action {}

    /** The actions that need no arguments. */
    enum Simple implements Action {
        NONE,
        /** Queues a step of the loop, so that the NOTIFY follows whatever this step sends. */
        SCHEDULE_STEP,
        /** Waits for a turn in the resource's fan-out. */
        JOIN_ROUND,
        /** Ends the subscription, because its NOTIFY is too large for the transport. */
        END_AS_TOO_LARGE
    }

    /** Sends the present state; the components are as in {@link NotifyTrigger}. */
    record Notify(Optional<String> cause, boolean follows) implements Action {}

    /** Raises {@link Signal#CHANGED} after a delay. */
    record Retry(Duration delay) implements Action {}

    /** Removes the subscription without a last NOTIFY; the component is as in {@link EventPackage#ended}. */
    record Remove(boolean forgotten) implements Action {}

    record Step(State state, Action action) {}

    private ServerSubscriptionMachine(State state) {
        due = state.due();
        stale = state.stale();
        inFlight = state.inFlight();
        inSync = state.inSync();
        ended = state.ended();
        failures = state.failures();
        causes = state.causes();
    }

    static Step next(State state, Event event) {
        return new ServerSubscriptionMachine(state).apply(event);
    }

    private Step apply(Event event) {
        Action action;
        if (event instanceof Published published) {
            action = published(published.cause());
        } else if (event instanceof Answered answer) {
            action = answered(answer);
        } else {
            action = signalled((Signal) event);
        }
        return new Step(new State(due, stale, inFlight, inSync, ended, failures, causes), action);
    }

    private Action signalled(Signal signal) {
        return switch (signal) {
            case SUBSCRIBED -> startOver();
            case CHANGED -> {
                stale = true;
                yield Simple.JOIN_ROUND;
            }
            case MOVED -> moved();
            case PROBED -> inFlight ? Simple.NONE : notifySoon();
            case STEP -> notifyIf(due);
            case ROUND -> notifyIf(stale);
            case SENT -> {
                inFlight = true;
                inSync = true;
                yield Simple.NONE;
            }
            case NOT_SENT -> {
                due = false;
                yield Simple.NONE;
            }
            case ENDED -> {
                ended = true;
                yield Simple.NONE;
            }
        };
    }

    /** A NOTIFY that went to the old address, and is unanswered or has failed, is repeated at the new one. */
    private Action moved() {
        if (!inFlight && failures == 0) {
            return Simple.NONE;
        }
        inFlight = false;
        return startOver();
    }

    private Action published(String cause) {
        List<String> all = new ArrayList<>(causes);
        all.add(cause);
        causes = List.copyOf(all.size() > MAX_CAUSES ? all.subList(1, all.size()) : all);
        return notifySoon();
    }

    private Action answered(Answered answer) {
        SipResponse response = answer.response();
        inFlight = false;
        inSync &= response.success();
        if (FATAL.contains(response.status()) || failures >= MAX_FAILURES) {
            return new Remove(response.status() == 481);
        }
        if (response.status() == 513) {
            return Simple.END_AS_TOO_LARGE;
        }
        if (response.temporary()) {
            List<String> all = new ArrayList<>(causes);
            answer.cause().ifPresent(cause -> all.add(0, cause));
            causes = List.copyOf(all);
            due = false;
            return new Retry(SipTimers.backOff(++failures));
        }
        failures = 0;
        due |= answer.more();
        return stale && !due ? Simple.JOIN_ROUND : notifyIf(due);
    }

    private Action startOver() {
        inSync = false;
        return notifySoon();
    }

    private Action notifySoon() {
        due = true;
        return Simple.SCHEDULE_STEP;
    }

    private Action notifyIf(boolean needed) {
        if (!needed || inFlight || ended) {
            return Simple.NONE;
        }
        Optional<String> cause = causes.isEmpty() ? Optional.empty() : Optional.of(causes.get(0));
        causes = causes.size() > 1 ? List.copyOf(causes.subList(1, causes.size())) : List.of();
        stale = false;
        due = !causes.isEmpty();
        return new Notify(cause, inSync);
    }
}
