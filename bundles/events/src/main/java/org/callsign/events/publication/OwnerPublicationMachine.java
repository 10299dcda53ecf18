package org.callsign.events.publication;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.events.publication.OwnerPublicationAction.Save;
import org.callsign.events.publication.OwnerPublicationAction.Simple;
import org.callsign.events.publication.OwnerPublicationAction.StartTimer;
import org.callsign.events.publication.OwnerPublicationAction.WithdrawUnwanted;
import org.callsign.events.publication.OwnerPublicationEvent.Answered;
import org.callsign.events.publication.OwnerPublicationEvent.EntriesChanged;
import org.callsign.events.publication.OwnerPublicationEvent.Reported;
import org.callsign.events.publication.OwnerPublicationEvent.SubscriptionEnded;
import org.callsign.events.publication.OwnerPublicationEvent.Timeout;
import org.callsign.events.publication.OwnerPublicationState.Phase;
import org.callsign.events.publication.ServedEntry.Status;
import org.callsign.sip.Expires;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;

/**
 * How the serving server brings an owner to agree with one user's entries for one target (TS 24.379 9.2.2.2.6,
 * 9.2.2.2.7, 9A.2.2.2.6, 9A.2.2.2.7). {@link #next} is a pure function; an instance is its working copy of the state.
 *
 * <p>One PUBLISH is in flight at a time, so the owner sees them in order. The publication finishes when the owner has
 * answered the PUBLISH and reported the result, in either order.
 */
final class OwnerPublicationMachine {
    /** A report that takes this long has probably been lost with its subscription. */
    private static final Duration OVERDUE = Duration.ofSeconds(4);

    private final ServingSide.Rules rules;
    private final Instant now;
    private final Uri target;
    private final List<OwnerPublicationAction> actions = new ArrayList<>(4);
    private ServedUserState served;
    private Phase phase;
    private PublishRequest request;
    private Optional<OwnerState> latest;
    private int failures;
    private boolean confirmed;
    private boolean outdated;
    private boolean unsubscribed;

    /** A publication's next state, and what to do on the way. */
    record Step(OwnerPublicationState state, List<OwnerPublicationAction> actions) {}

    private OwnerPublicationMachine(
            OwnerPublicationState state, ServedUserState served, ServingSide.Rules rules, Instant now) {
        this.served = served;
        this.rules = rules;
        this.now = now;
        phase = state.phase();
        request = state.request();
        target = request.target();
        latest = state.report();
        failures = state.failures();
        confirmed = state.confirmed();
        outdated = state.outdated();
        unsubscribed = state.unsubscribed();
    }

    /**
     * @param served the user's present entries
     * @param rules only queried
     */
    static Step next(
            OwnerPublicationState state,
            OwnerPublicationEvent event,
            ServedUserState served,
            ServingSide.Rules rules,
            Instant now) {
        return new OwnerPublicationMachine(state, served, rules, now).apply(event);
    }

    private Step apply(OwnerPublicationEvent event) {
        if (event instanceof EntriesChanged) {
            entriesChanged();
        } else if (event instanceof Answered answer) {
            answered(answer.response());
        } else if (event instanceof Reported reported) {
            reported(reported.report());
        } else if (event instanceof SubscriptionEnded) {
            subscriptionEnded();
        } else if (event instanceof Timeout timeout) {
            expired(timeout);
        }
        return new Step(
                new OwnerPublicationState(phase, request, latest, failures, confirmed, outdated, unsubscribed),
                List.copyOf(actions));
    }

    private void entriesChanged() {
        if (phase == Phase.PUBLISHING) {
            outdated = true;
        } else {
            publish();
        }
    }

    private void answered(SipResponse response) {
        if (outdated) {
            publish();
        } else if (response.success() || confirmed) {
            phase = Phase.ACCEPTED;
            latest.filter(this::answersRequest).ifPresentOrElse(this::conclude, this::awaitReport);
        } else if (response.temporary() && !served.has(target, ServedEntry::pending)) {
            // No client is waiting for this PUBLISH, so the user keeps what is granted while the owner is away.
            retryLater();
        } else if (!request.holders().isEmpty()) {
            rollBack(response);
        } else {
            phase = Phase.REFUSED;
            awaitReport();
        }
    }

    private void reported(OwnerState report) {
        latest = Optional.of(report);
        confirmed |= report.pId().equals(request.pId());
        if (phase == Phase.REFUSED || (phase == Phase.ACCEPTED && answersRequest(report))) {
            conclude(report);
        } else if (confirmed && !outdated) {
            save(ServedStateTransitions.settled(served, report, request.holders()));
        } else if (!outdated) {
            save(ServedStateTransitions.granted(served, report, request.holders()::contains));
        }
    }

    /** An entry cannot be kept without reports on it. */
    private void subscriptionEnded() {
        unsubscribed = true;
        if (phase == Phase.PUBLISHING) {
            return;
        }
        if (!served.wanted(target).isEmpty()) {
            withdrawAll();
        } else if (phase != Phase.WAITING) {
            removeAll();
        }
    }

    private void expired(Timeout timeout) {
        switch (timeout) {
            case REPORT_OVERDUE -> requestReport(Timeout.REPORT_LOST);
            case REPORT_LOST -> reportLost();
            case REFUSAL_UNREPORTED -> retryLater();
            case RETRY -> publish();
        }
    }

    private void publish() {
        boolean takeOver = served.has(target, entry -> entry.status() == Status.CONTESTING);
        request = new PublishRequest(target, request.user(), served.wanted(target), takeOver, Optional.empty());
        phase = Phase.PUBLISHING;
        latest = Optional.empty();
        confirmed = false;
        outdated = false;
        unsubscribed = false;
        actions.add(Simple.STOP_TIMER);
        actions.add(Simple.PUBLISH);
    }

    private void awaitReport() {
        if (unsubscribed) {
            subscriptionEnded();
        } else if (phase == Phase.REFUSED) {
            requestReport(Timeout.REFUSAL_UNREPORTED);
        } else {
            actions.add(new StartTimer(Timeout.REPORT_OVERDUE, OVERDUE));
        }
    }

    private void requestReport(Timeout ifNone) {
        // The timer comes first, because asking can lead to a new PUBLISH at once, which must cancel it.
        actions.add(new StartTimer(ifNone, SipTimers.TRANSACTION));
        actions.add(Simple.REQUEST_REPORT);
    }

    private void reportLost() {
        if (request.holders().isEmpty()) {
            removeAll();
        } else {
            latest.filter(report -> report.holders().equals(request.holders()))
                    .ifPresentOrElse(this::conclude, this::publish);
        }
    }

    /** 9.2.2.2.6: all of the user's clients lose the target. If the owner may still hold it, it is withdrawn there. */
    private void rollBack(SipResponse refusal) {
        boolean mayHold = refusal.status() == 408
                || served.has(target, entry -> !entry.pending())
                || latest.filter(report -> !report.holders().isEmpty()).isPresent();
        if (mayHold) {
            withdrawAll();
        } else if (!request.takeOver() && rules.offersTakeOver(request.user(), target, refusal)) {
            finish(served.mapped(entry -> entry.isFor(target), entry -> entry.as(Status.OFFERED)));
        } else {
            removeAll();
        }
    }

    /** Not every owner echoes the {@code p-id}, but a report with another one answers an earlier PUBLISH. */
    private boolean answersRequest(OwnerState report) {
        return confirmed || (report.pId().isEmpty() && report.holders().equals(request.holders()));
    }

    private void conclude(OwnerState report) {
        ServedUserState settled = ServedStateTransitions.settled(served, report, request.holders());
        if (phase == Phase.REFUSED) {
            Instant expires = report.expires().orElse(Expires.after(now, Expires.MAX));
            settled = ServedStateTransitions.restored(settled, report, rules::mayRestore, expires);
        }
        if (settled.has(target, ServedEntry::withdrawing)) {
            save(settled);
            retryLater();
        } else {
            finish(settled);
            if (!settled.wanted(target).containsAll(report.holders())) {
                actions.add(new WithdrawUnwanted(report));
            }
        }
    }

    /** The client sees a withdrawal as done, while the PUBLISH is repeated until the owner agrees. */
    private void retryLater() {
        phase = Phase.WAITING;
        actions.add(Simple.STOP_TIMER);
        actions.add(new StartTimer(Timeout.RETRY, SipTimers.backOff(++failures)));
        save(served.abandoned(entry -> entry.isFor(target) && entry.withdrawing()));
    }

    private void withdrawAll() {
        save(served.abandoned(entry -> entry.isFor(target)));
        publish();
    }

    private void removeAll() {
        finish(served.without(entry -> entry.isFor(target)));
    }

    private void finish(ServedUserState last) {
        actions.add(Simple.STOP_TIMER);
        save(last);
        actions.add(Simple.FINISH);
    }

    private void save(ServedUserState next) {
        served = next;
        actions.add(new Save(next));
    }
}
