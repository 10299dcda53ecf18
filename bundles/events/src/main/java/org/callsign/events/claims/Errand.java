package org.callsign.events.claims;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.claims.Claim.Status;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.sip.Expires;
import org.callsign.sip.Response;
import org.callsign.sip.Timeouts;

/**
 * Brings one owner to agree about one user and target. One bid is under way at a time, so the owner sees them in order.
 * The errand is over when a bid has both its response and the standing that it led to; they come in either order.
 */
final class Errand {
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

    private final Claimant claimant;
    private final Loop loop;
    private final UserId user;
    private final Uri target;
    private Phase phase = Phase.RESTING;
    private Bid bid;
    private Optional<Standing> latest = Optional.empty();
    private Timer timer = Timer.NONE;
    private int failures;
    private boolean confirmed;
    private boolean outdated;
    private boolean cutOff;

    Errand(Claimant claimant, Loop loop, UserId user, Uri target) {
        this.claimant = claimant;
        this.loop = loop;
        this.user = user;
        this.target = target;
        bid = new Bid(target, user, Set.of(), false, Optional.empty());
    }

    void ledgerChanged() {
        if (phase == Phase.BIDDING) {
            outdated = true;
        } else {
            send();
        }
    }

    private void send() {
        timer.cancel();
        Ledger ledger = ledger();
        boolean takeOver = ledger.has(target, claim -> claim.status() == Status.CONTESTING);
        bid = new Bid(target, user, ledger.wanted(target), takeOver, Optional.of(loop.token()));
        phase = Phase.BIDDING;
        latest = Optional.empty();
        confirmed = false;
        outdated = false;
        cutOff = false;
        claimant.publish(bid, this::answered);
    }

    private void answered(Response response) {
        if (outdated) {
            send();
        } else if (response.success() || confirmed) {
            accepted();
        } else if (response.temporary() && !ledger().has(target, Claim::pending)) {
            // Nobody is waiting for this bid, so an owner that is away costs the user nothing.
            rest();
        } else if (!bid.holders().isEmpty()) {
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
        if (cutOff) {
            cutOff();
        } else if (phase == Phase.REFUSED) {
            claimant.check(user, target);
            timer = loop.after(Timeouts.TRANSACTION, this::rest);
        } else {
            timer = loop.after(OVERDUE, () -> {
                claimant.check(user, target);
                timer = loop.after(Timeouts.TRANSACTION, this::giveUpWaiting);
            });
        }
    }

    private void giveUpWaiting() {
        if (bid.holders().isEmpty()) {
            forget();
        } else {
            latest.filter(standing -> standing.holders().equals(bid.holders()))
                    .ifPresentOrElse(this::conclude, this::send);
        }
    }

    /** TS 24.379 9.2.2.2.6: the target is lost to all of the user's clients. The owner is told if it may hold it. */
    private void rollBack(Response refusal) {
        Ledger ledger = ledger();
        boolean mayHold = refusal.status() == 408
                || ledger.has(target, claim -> !claim.pending())
                || latest.filter(standing -> !standing.holders().isEmpty()).isPresent();
        if (mayHold) {
            abandon();
        } else if (!bid.takeOver() && claimant.rules().offersTakeOver(user, target, refusal)) {
            finish(ledger.mapped(claim -> claim.isFor(target), claim -> claim.as(Status.OFFERED)));
        } else {
            forget();
        }
    }

    void reported(Standing standing) {
        latest = Optional.of(standing);
        confirmed |= standing.pId().equals(bid.pId());
        if (phase == Phase.REFUSED || (phase == Phase.ACCEPTED && isDecisive(standing))) {
            conclude(standing);
        } else if (confirmed && !outdated) {
            claimant.record(Outcomes.settled(ledger(), standing, bid.holders()));
        } else if (!outdated) {
            claimant.record(Outcomes.granted(ledger(), standing, bid.holders()::contains));
        }
    }

    /** Not every owner echoes the {@code p-id}, but a standing with another one answers an earlier bid. */
    private boolean isDecisive(Standing standing) {
        return confirmed || (standing.pId().isEmpty() && standing.holders().equals(bid.holders()));
    }

    private void conclude(Standing standing) {
        Ledger ledger = Outcomes.settled(ledger(), standing, bid.holders());
        if (phase == Phase.REFUSED) {
            Instant expires = standing.expires().orElse(Expires.after(loop.now(), Expires.MAX));
            ledger = Outcomes.restored(ledger, standing, claimant.rules()::mayRestore, expires);
        }
        if (ledger.has(target, Claim::withdrawing)) {
            claimant.record(ledger);
            rest();
        } else {
            finish(ledger);
            if (!ledger.wanted(target).containsAll(standing.holders())) {
                claimant.reported(standing);
            }
        }
    }

    /** With no standing to be had, a claim cannot be kept. */
    void cutOff() {
        cutOff = true;
        if (phase == Phase.BIDDING) {
            return;
        }
        if (!ledger().wanted(target).isEmpty()) {
            abandon();
        } else if (phase != Phase.RESTING) {
            forget();
        }
    }

    private void abandon() {
        claimant.record(ledger().abandoned(claim -> claim.isFor(target)));
        send();
    }

    /** The client sees its withdrawal done, and the bid is repeated until it is. */
    private void rest() {
        phase = Phase.RESTING;
        timer.cancel();
        timer = loop.after(Timeouts.backOff(++failures), this::send);
        claimant.record(ledger().abandoned(claim -> claim.isFor(target) && claim.withdrawing()));
    }

    private void forget() {
        finish(ledger().without(claim -> claim.isFor(target)));
    }

    private void finish(Ledger ledger) {
        timer.cancel();
        claimant.record(ledger);
        claimant.finished(user, target);
    }

    private Ledger ledger() {
        return claimant.ledger(user);
    }
}
