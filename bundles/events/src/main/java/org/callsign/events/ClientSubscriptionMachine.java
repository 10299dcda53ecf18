package org.callsign.events;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import org.callsign.sip.Expires;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;

/**
 * When this server refreshes, remakes or gives up a subscription at a peer (RFC 6665 4.1). {@link #next} is a pure
 * function; an instance is its working copy of the state.
 */
final class ClientSubscriptionMachine {
    private final long now;
    private final List<Action> actions = new ArrayList<>(3);
    private boolean awaitingResponse;
    private boolean refreshPending;
    private boolean ended;
    private int failures;
    private long refreshBy;
    private long idleFrom;

    /**
     * What a subscription remembers between events. Times are nanoseconds on the monotonic clock.
     *
     * @param refreshPending whether a refresh was asked for while a SUBSCRIBE awaited its response
     * @param failures the failures in a row, which set the back-off
     * @param idleFrom the time from which a probe refreshes it
     */
    record State(
            boolean awaitingResponse,
            boolean refreshPending,
            boolean ended,
            int failures,
            long refreshBy,
            long idleFrom) {
        static final State INITIAL = new State(false, false, false, 0, Long.MAX_VALUE, 0);
    }

    sealed interface Event {}

    /** The events that need no arguments. */
    enum Signal implements Event {
        /** The timer has expired, or the present state is wanted. */
        REFRESH,
        /** The peer may have lost the subscription. */
        PROBED,
        /** A SUBSCRIBE is on its way. */
        SENT,
        ENDED
    }

    /** The final response to a SUBSCRIBE, which was either the initial one or a refresh. */
    record Answered(SipResponse response, boolean initial) implements Event {}

    /** A NOTIFY, with the seconds that it says are left. */
    record Notified(OptionalLong expires) implements Event {}

    /** A NOTIFY has terminated the dialog. */
    record Terminated(TerminationReason reason, Duration retryAfter) implements Event {}

    sealed interface Action {}

    /** The actions that need no arguments. */
    enum Simple implements Action {
        /** Sends a SUBSCRIBE: in the dialog if there is one, and otherwise an initial one. */
        SUBSCRIBE,
        /** Makes a new dialog in place of one that the peer has lost. */
        REPLACE_DIALOG,
        DROP_DIALOG,
        STOP_TIMER
    }

    /** Raises {@link Signal#REFRESH} after a delay, in place of any earlier timer. */
    record StartTimer(Duration delay) implements Action {}

    /** Gives the response to an initial SUBSCRIBE to the event package. */
    record Report(SipResponse response) implements Action {}

    /** Ends the subscription for good. */
    record End(TerminationReason reason) implements Action {}

    record Step(State state, List<Action> actions) {}

    private ClientSubscriptionMachine(State state, long now) {
        this.now = now;
        awaitingResponse = state.awaitingResponse();
        refreshPending = state.refreshPending();
        ended = state.ended();
        failures = state.failures();
        refreshBy = state.refreshBy();
        idleFrom = state.idleFrom();
    }

    static Step next(State state, Event event, long now) {
        return new ClientSubscriptionMachine(state, now).apply(event);
    }

    private Step apply(Event event) {
        if (event instanceof Signal signal) {
            signalled(signal);
        } else if (event instanceof Answered answer) {
            answered(answer.response(), answer.initial());
        } else if (event instanceof Notified notified) {
            idleFrom = now + PacedIteration.IDLE_BEFORE_PROBE.toNanos();
            notified.expires().ifPresent(left -> refreshWithin(halfOf(left)));
        } else if (event instanceof Terminated termination) {
            terminated(termination.reason(), termination.retryAfter());
        }
        return new Step(
                new State(awaitingResponse, refreshPending, ended, failures, refreshBy, idleFrom),
                List.copyOf(actions));
    }

    private void signalled(Signal signal) {
        switch (signal) {
            case REFRESH -> refresh();
            case PROBED -> {
                if (!awaitingResponse && failures == 0 && now >= idleFrom) {
                    refresh();
                }
            }
            case SENT -> {
                awaitingResponse = true;
                refreshPending = false;
                refreshBy = Long.MAX_VALUE;
                actions.add(Simple.STOP_TIMER);
            }
            case ENDED -> {
                ended = true;
                actions.add(Simple.STOP_TIMER);
            }
        }
    }

    private void refresh() {
        if (awaitingResponse) {
            refreshPending = true;
        } else if (!ended) {
            actions.add(Simple.SUBSCRIBE);
        }
    }

    private void answered(SipResponse response, boolean initial) {
        awaitingResponse = false;
        if (response.success()) {
            failures = 0;
            refreshWithin(
                    refreshPending ? Duration.ZERO : halfOf(response.expires().orElse(Expires.MAX)));
        } else {
            refreshWithin(SipTimers.backOff(++failures));
        }
        boolean refused = !response.success() && !response.temporary();
        if (initial) {
            actions.add(new Report(response));
            if (refused) {
                actions.add(
                        new End(response.status() == 404 ? TerminationReason.NORESOURCE : TerminationReason.REJECTED));
            }
        } else if (refused || response.status() == 480) {
            // 4.1.2.2 counts 480 among the responses that end a subscription.
            actions.add(Simple.REPLACE_DIALOG);
        }
    }

    private void terminated(TerminationReason reason, Duration retryAfter) {
        if (ended) {
            return;
        }
        if (reason == TerminationReason.REJECTED || reason == TerminationReason.NORESOURCE) {
            actions.add(new End(reason));
        } else {
            awaitingResponse = false;
            actions.add(Simple.DROP_DIALOG);
            actions.add(new StartTimer(Collections.max(List.of(SipTimers.backOff(++failures), retryAfter))));
        }
    }

    /** The response and the NOTIFYs each give a lifetime, in any order, and the shortest counts (4.1.3). */
    private void refreshWithin(Duration delay) {
        refreshBy = Math.min(refreshBy, now + delay.toNanos());
        if (!awaitingResponse) {
            actions.add(new StartTimer(Duration.ofNanos(refreshBy - now)));
        }
    }

    private static Duration halfOf(long seconds) {
        return Duration.ofSeconds(Math.max(seconds / 2, 1));
    }
}
