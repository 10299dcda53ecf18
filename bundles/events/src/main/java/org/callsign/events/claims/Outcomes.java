package org.callsign.events.claims;

import java.time.Instant;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.callsign.events.claims.Claim.Status;

/** What an owner's word does to a ledger: the rules of TS 24.379 9.2.2.2.7 and 9A.2.2.2.7, as pure functions. */
final class Outcomes {
    private Outcomes() {}

    /** A pending claim that is listed is granted. */
    static Ledger granted(Ledger ledger, Standing standing, Predicate<String> among) {
        return ledger.mapped(
                claim -> claim.pending() && isListed(claim, standing) && among.test(claim.holder()),
                claim -> claim.as(Status.GRANTED));
    }

    /**
     * That, and a claim that is not listed is gone, unless it is pending and the owner has yet to judge it.
     *
     * @param judged the holders in the bid that this standing answers
     */
    static Ledger settled(Ledger ledger, Standing standing, Set<String> judged) {
        return granted(ledger, standing, holder -> true)
                .without(claim -> claim.isFor(standing.target())
                        && !isListed(claim, standing)
                        && claim.status() != Status.OFFERED
                        && (!claim.pending() || judged.contains(claim.holder())));
    }

    /** After a refused withdrawal, what is still listed is granted again, as far as the rules allow. */
    static Ledger restored(Ledger ledger, Standing standing, BiPredicate<Ledger, Claim> allowed, Instant expires) {
        return ledger.mapped(
                claim -> claim.withdrawing() && isListed(claim, standing) && allowed.test(ledger, claim),
                claim -> claim.as(Status.GRANTED, expires));
    }

    private static boolean isListed(Claim claim, Standing standing) {
        return claim.isFor(standing.target()) && standing.holders().contains(claim.holder());
    }
}
