package org.callsign.events.publication;

import java.time.Instant;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.callsign.events.publication.ServedEntry.Status;

/** What an owner's word does to a ledger: the rules of TS 24.379 9.2.2.2.7 and 9A.2.2.2.7, as pure functions. */
final class ServedStateTransitions {
    private ServedStateTransitions() {}

    /** A pending claim that is listed is granted. */
    static ServedUserState granted(ServedUserState servedUserState, OwnerState ownerState, Predicate<String> among) {
        return servedUserState.mapped(
                servedEntry ->
                        servedEntry.pending() && isListed(servedEntry, ownerState) && among.test(servedEntry.holder()),
                servedEntry -> servedEntry.as(Status.GRANTED));
    }

    /**
     * That, and a claim that is not listed is gone, unless it is pending and the owner has yet to judge it.
     *
     * @param judged the holders in the bid that this standing answers
     */
    static ServedUserState settled(ServedUserState servedUserState, OwnerState ownerState, Set<String> judged) {
        return granted(servedUserState, ownerState, holder -> true)
                .without(servedEntry -> servedEntry.isFor(ownerState.target())
                        && !isListed(servedEntry, ownerState)
                        && servedEntry.status() != Status.OFFERED
                        && (!servedEntry.pending() || judged.contains(servedEntry.holder())));
    }

    /** After a refused withdrawal, what is still listed is granted again, as far as the rules allow. */
    static ServedUserState restored(
            ServedUserState servedUserState,
            OwnerState ownerState,
            BiPredicate<ServedUserState, ServedEntry> allowed,
            Instant expires) {
        return servedUserState.mapped(
                servedEntry -> servedEntry.withdrawing()
                        && isListed(servedEntry, ownerState)
                        && allowed.test(servedUserState, servedEntry),
                servedEntry -> servedEntry.as(Status.GRANTED, expires));
    }

    private static boolean isListed(ServedEntry servedEntry, OwnerState ownerState) {
        return servedEntry.isFor(ownerState.target()) && ownerState.holders().contains(servedEntry.holder());
    }
}
