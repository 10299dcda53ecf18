package org.callsign.conference;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.callsign.codec.Body;
import org.callsign.codec.ConferenceInfo;
import org.callsign.events.NotifyTrigger;
import org.callsign.sip.Dialog;
import org.jspecify.annotations.Nullable;

/**
 * The documents for one subscription. A small roster goes whole each time. A large one goes by reference, or as a full
 * document and partial ones, and from then on only its changes do. The version is the NOTIFY's CSeq, which rises by one
 * each time and jumps ahead at a restart.
 */
final class RosterDocuments {
    private final RosterSubscriptionKey key;
    private final ConferenceOptionalServices optionalServices;
    private final Deque<List<ConferenceInfo.User>> unsent = new ArrayDeque<>(1);
    private @Nullable ConferenceRoster lastSent;
    private boolean outdated;
    private boolean referred;
    private boolean refusesReferences;

    RosterDocuments(RosterSubscriptionKey key, ConferenceOptionalServices optionalServices) {
        this.key = key;
        this.optionalServices = optionalServices;
    }

    /** The next document that brings the subscriber up to date with this roster. */
    Body next(ConferenceRoster roster, NotifyTrigger trigger) {
        Dialog dialog = trigger.subscription().dialog();
        ConferenceRoster known = trigger.follows() ? lastSent : null;
        boolean full = known == null || (unsent.isEmpty() && roster.isSmall());
        Optional<Body> reference = full ? reference(roster, dialog) : Optional.empty();
        referred = reference.isPresent();
        if (reference.isPresent()) {
            unsent.clear();
            lastSent = roster;
            outdated = false;
            return reference.get();
        }
        if (full || unsent.isEmpty()) {
            unsent.clear();
            unsent.addAll(full ? roster.pieces(dialog.flow().reliable()) : roster.changesSince(requireNonNull(known)));
            lastSent = roster;
        }
        outdated = !roster.equals(lastSent);
        return ConferenceMessages.notification(
                key, roster.document(key.group(), full, dialog.localSequence(), unsent.remove()));
    }

    /** Whether the subscriber has yet to be sent all that {@link #next} has seen. */
    boolean hasMore() {
        return outdated || !unsent.isEmpty();
    }

    /** The subscriber could not read the last NOTIFY. If that held a reference, it is sent no more of them. */
    boolean fallBack() {
        refusesReferences |= referred;
        return referred;
    }

    /** The last documents: all of the roster for a fetch, and otherwise only a roster that one document holds. */
    List<Body> last(ConferenceRoster roster, NotifyTrigger trigger) {
        Dialog dialog = trigger.subscription().dialog();
        boolean fetch = dialog.localSequence() == 1;
        Optional<Body> reference = fetch ? reference(roster, dialog) : Optional.empty();
        if (reference.isPresent()) {
            return List.of(reference.get());
        }
        List<List<ConferenceInfo.User>> pieces = roster.pieces(dialog.flow().reliable());
        return IntStream.range(0, fetch || pieces.size() == 1 ? pieces.size() : 0)
                .mapToObj(i -> ConferenceMessages.notification(
                        key, roster.document(key.group(), i == 0, dialog.localSequence() + i, pieces.get(i))))
                .toList();
    }

    /** A large roster by content indirection (TS 24.379 6.3.3.4), if both ends can do that. */
    private Optional<Body> reference(ConferenceRoster roster, Dialog dialog) {
        if (!key.indirect() || refusesReferences || roster.isSmall()) {
            return Optional.empty();
        }
        ConferenceInfo document = roster.document(key.group(), true, dialog.localSequence(), roster.users());
        return optionalServices
                .indirection
                .get()
                .flatMap(listener -> listener.refer(document, document.users(), roster.size()))
                .map(reference -> ConferenceMessages.notification(key, reference));
    }
}
