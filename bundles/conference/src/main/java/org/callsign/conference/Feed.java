package org.callsign.conference;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.callsign.codec.Body;
import org.callsign.codec.ConferenceInfo;
import org.callsign.events.Notice;
import org.callsign.sip.Dialog;
import org.jspecify.annotations.Nullable;

/**
 * The documents for one subscription. A small roster goes whole each time. A large one goes by reference, or as a full
 * document and partial ones, and from then on only its changes do. The version is the NOTIFY's CSeq, which rises by one
 * each time and jumps ahead at a restart.
 */
final class Feed {
    private final Topic topic;
    private final Neighbours neighbours;
    private final Deque<List<ConferenceInfo.User>> unsent = new ArrayDeque<>(1);
    private @Nullable Roster told;
    private boolean overtaken;
    private boolean referred;
    private boolean refusesReferences;

    Feed(Topic topic, Neighbours neighbours) {
        this.topic = topic;
        this.neighbours = neighbours;
    }

    /** The next document on the way to this roster. */
    Body next(Roster roster, Notice notice) {
        Dialog dialog = notice.subscription().dialog();
        Roster known = notice.follows() ? told : null;
        boolean full = known == null || (unsent.isEmpty() && roster.isSmall());
        Optional<Body> reference = full ? reference(roster, dialog) : Optional.empty();
        referred = reference.isPresent();
        if (reference.isPresent()) {
            unsent.clear();
            told = roster;
            overtaken = false;
            return reference.get();
        }
        if (full || unsent.isEmpty()) {
            unsent.clear();
            unsent.addAll(full ? roster.pieces(dialog.flow().reliable()) : roster.changesSince(requireNonNull(known)));
            told = roster;
        }
        overtaken = !roster.equals(told);
        return Forms.notification(topic, roster.document(topic.group(), full, dialog.localSequence(), unsent.remove()));
    }

    /** Whether the subscriber has yet to be sent all that {@link #next} has seen. */
    boolean hasMore() {
        return overtaken || !unsent.isEmpty();
    }

    /** The subscriber could not read the last NOTIFY. If that held a reference, it is sent no more of them. */
    boolean fallBack() {
        refusesReferences |= referred;
        return referred;
    }

    /** The last documents: all of the roster for a fetch, and otherwise only a roster that one document holds. */
    List<Body> last(Roster roster, Notice notice) {
        Dialog dialog = notice.subscription().dialog();
        boolean fetch = dialog.localSequence() == 1;
        Optional<Body> reference = fetch ? reference(roster, dialog) : Optional.empty();
        if (reference.isPresent()) {
            return List.of(reference.get());
        }
        List<List<ConferenceInfo.User>> pieces = roster.pieces(dialog.flow().reliable());
        return IntStream.range(0, fetch || pieces.size() == 1 ? pieces.size() : 0)
                .mapToObj(i -> Forms.notification(
                        topic, roster.document(topic.group(), i == 0, dialog.localSequence() + i, pieces.get(i))))
                .toList();
    }

    /** A large roster by content indirection (6.3.3.4), if both ends can do that. */
    private Optional<Body> reference(Roster roster, Dialog dialog) {
        if (!topic.indirect() || refusesReferences || roster.isSmall()) {
            return Optional.empty();
        }
        ConferenceInfo document = roster.document(topic.group(), true, dialog.localSequence(), roster.users());
        return neighbours
                .indirection
                .get()
                .flatMap(listener -> listener.refer(document, document.users(), roster.size()))
                .map(reference -> Forms.notification(topic, reference));
    }
}
