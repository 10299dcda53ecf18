package org.callsign.events.publication;

import java.time.Instant;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.callsign.events.publication.ServedEntry.Status;

/** How an owner's report changes a user's entries (TS 24.379 9.2.2.2.7, 9A.2.2.2.7), as pure functions. */
final class ServedStateTransitions {
    private ServedStateTransitions() {}

    /** Grants each pending entry that the owner lists, among these holders. */
    static ServedUserState granted(ServedUserState state, OwnerState ownerState, Predicate<String> among) {
        return state.mapped(
                entry -> entry.pending() && isListed(entry, ownerState) && among.test(entry.holder()),
                entry -> entry.as(Status.GRANTED));
    }

    /**
     * Grants the pending entries that the owner lists, and removes the entries that it does not list. A pending entry
     * stays if the owner has yet to decide it.
     *
     * @param decided the holders in the PUBLISH that this report answers
     */
    static ServedUserState settled(ServedUserState state, OwnerState ownerState, Set<String> decided) {
        return granted(state, ownerState, holder -> true)
                .without(entry -> entry.isFor(ownerState.target())
                        && !isListed(entry, ownerState)
                        && entry.status() != Status.OFFERED
                        && (!entry.pending() || decided.contains(entry.holder())));
    }

    /** After a refused withdrawal, what is still listed is granted again, as far as the rules allow. */
    static ServedUserState restored(
            ServedUserState state,
            OwnerState ownerState,
            BiPredicate<ServedUserState, ServedEntry> allowed,
            Instant expires) {
        return state.mapped(
                entry -> entry.withdrawing() && isListed(entry, ownerState) && allowed.test(state, entry),
                entry -> entry.as(Status.GRANTED, expires));
    }

    private static boolean isListed(ServedEntry entry, OwnerState ownerState) {
        return entry.isFor(ownerState.target()) && ownerState.holders().contains(entry.holder());
    }
}
