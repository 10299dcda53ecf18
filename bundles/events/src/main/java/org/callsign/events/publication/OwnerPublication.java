package org.callsign.events.publication;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.publication.ServedEntry.Status;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.sip.Expires;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;

/**
 * Brings one owner to agree about one user and target. One bid is under way at a time, so the owner sees them in order.
 * The errand is over when a bid has both its response and the standing that it led to; they come in either order.
 */
final class OwnerPublication {
    /** A standing that takes this long has probably been lost with its subscription. */
    private static final Duration OVERDUE = Duration.ofSeconds(4);

    private enum Phase {
        /** The bid awaits its response. */
        BIDDING,
        /** The bid is accepted, and awaits its standing. */
        ACCEPTED,
        /** A withdrawal is refused, and the next standing shows what remains. */
        REFUSED,
        /** No bid is under way; one will be. */
        RESTING
    }

    private final ServingSide servingSide;
    private final Loop loop;
    private final UserId user;
    private final Uri target;
    private Phase phase = Phase.RESTING;
    private PublishRequest publishRequest;
    private Optional<OwnerState> latest = Optional.empty();
    private Timer timer = Timer.NONE;
    private int failures;
    private boolean confirmed;
    private boolean outdated;
    private boolean subscriptionEnded;

    OwnerPublication(ServingSide servingSide, Loop loop, UserId user, Uri target) {
        this.servingSide = servingSide;
        this.loop = loop;
        this.user = user;
        this.target = target;
        publishRequest = new PublishRequest(target, user, Set.of(), false, Optional.empty());
    }

    void entriesChanged() {
        if (phase == Phase.BIDDING) {
            outdated = true;
        } else {
            send();
        }
    }

    private void send() {
        timer.cancel();
        ServedUserState state = served();
        boolean takeOver = state.has(target, claim -> claim.status() == Status.CONTESTING);
        publishRequest = new PublishRequest(target, user, state.wanted(target), takeOver, Optional.of(loop.token()));
        phase = Phase.BIDDING;
        latest = Optional.empty();
        confirmed = false;
        outdated = false;
        subscriptionEnded = false;
        servingSide.publish(publishRequest, this::answered);
    }

    private void answered(SipResponse response) {
        if (outdated) {
            send();
        } else if (response.success() || confirmed) {
            accepted();
        } else if (response.temporary() && !served().has(target, ServedEntry::pending)) {
            // Nobody is waiting for this bid, so an owner that is away costs the user nothing.
            rest();
        } else if (!publishRequest.holders().isEmpty()) {
            rollBack(response);
        } else {
            phase = Phase.REFUSED;
            awaitStanding();
        }
    }

    private void accepted() {
        phase = Phase.ACCEPTED;
        if (latest.filter(this::isDecisive).isPresent()) {
            conclude(latest.get());
        } else {
            awaitStanding();
        }
    }

    private void awaitStanding() {
        if (subscriptionEnded) {
            subscriptionEnded();
        } else if (phase == Phase.REFUSED) {
            servingSide.requestReport(user, target);
            timer = loop.after(SipTimers.TRANSACTION, this::rest);
        } else {
            timer = loop.after(OVERDUE, () -> {
                servingSide.requestReport(user, target);
                timer = loop.after(SipTimers.TRANSACTION, this::giveUpWaiting);
            });
        }
    }

    private void giveUpWaiting() {
        if (publishRequest.holders().isEmpty()) {
            forget();
        } else {
            latest.filter(ownerState -> ownerState.holders().equals(publishRequest.holders()))
                    .ifPresentOrElse(this::conclude, this::send);
        }
    }

    /** TS 24.379 9.2.2.2.6: the target is lost to all of the user's clients. The owner is told if it may hold it. */
    private void rollBack(SipResponse refusal) {
        ServedUserState state = served();
        boolean mayHold = refusal.status() == 408
                || state.has(target, claim -> !claim.pending())
                || latest.filter(ownerState -> !ownerState.holders().isEmpty()).isPresent();
        if (mayHold) {
            abandon();
        } else if (!publishRequest.takeOver() && servingSide.rules().offersTakeOver(user, target, refusal)) {
            finish(state.mapped(claim -> claim.isFor(target), claim -> claim.as(Status.OFFERED)));
        } else {
            forget();
        }
    }

    void reported(OwnerState ownerState) {
        latest = Optional.of(ownerState);
        confirmed |= ownerState.pId().equals(publishRequest.pId());
        if (phase == Phase.REFUSED || (phase == Phase.ACCEPTED && isDecisive(ownerState))) {
            conclude(ownerState);
        } else if (confirmed && !outdated) {
            servingSide.record(ServedStateTransitions.settled(served(), ownerState, publishRequest.holders()));
        } else if (!outdated) {
            servingSide.record(
                    ServedStateTransitions.granted(served(), ownerState, publishRequest.holders()::contains));
        }
    }

    /** Not every owner echoes the {@code p-id}, but a standing with another one answers an earlier bid. */
    private boolean isDecisive(OwnerState ownerState) {
        return confirmed || (ownerState.pId().isEmpty() && ownerState.holders().equals(publishRequest.holders()));
    }

    private void conclude(OwnerState ownerState) {
        ServedUserState state = ServedStateTransitions.settled(served(), ownerState, publishRequest.holders());
        if (phase == Phase.REFUSED) {
            Instant expires = ownerState.expires().orElse(Expires.after(loop.now(), Expires.MAX));
            state = ServedStateTransitions.restored(state, ownerState, servingSide.rules()::mayRestore, expires);
        }
        if (state.has(target, ServedEntry::withdrawing)) {
            servingSide.record(state);
            rest();
        } else {
            finish(state);
            if (!state.wanted(target).containsAll(ownerState.holders())) {
                servingSide.reported(ownerState);
            }
        }
    }

    /** With no standing to be had, a claim cannot be kept. */
    void subscriptionEnded() {
        subscriptionEnded = true;
        if (phase == Phase.BIDDING) {
            return;
        }
        if (!served().wanted(target).isEmpty()) {
            abandon();
        } else if (phase != Phase.RESTING) {
            forget();
        }
    }

    private void abandon() {
        servingSide.record(served().abandoned(claim -> claim.isFor(target)));
        send();
    }

    /** The client sees its withdrawal done, and the bid is repeated until it is. */
    private void rest() {
        phase = Phase.RESTING;
        timer.cancel();
        timer = loop.after(SipTimers.backOff(++failures), this::send);
        servingSide.record(served().abandoned(claim -> claim.isFor(target) && claim.withdrawing()));
    }

    private void forget() {
        finish(served().without(claim -> claim.isFor(target)));
    }

    private void finish(ServedUserState state) {
        timer.cancel();
        servingSide.record(state);
        servingSide.finished(user, target);
    }

    private ServedUserState served() {
        return servingSide.stateOf(user);
    }
}
