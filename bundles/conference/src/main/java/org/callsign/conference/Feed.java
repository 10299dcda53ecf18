package org.callsign.conference;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.callsign.codec.Body;
import org.callsign.codec.ConferenceInfo;
import org.callsign.events.Notice;
import org.callsign.sip.Dialog;
import org.jspecify.annotations.Nullable;

/**
 * The documents for one subscription. A small roster goes whole each time. A large one goes as a full document and
 * partial ones, and from then on only its changes do. The version is the NOTIFY's CSeq, which rises by one each time
 * and jumps ahead at a restart.
 */
final class Feed {
    private final Topic topic;
    private final Deque<List<ConferenceInfo.User>> unsent = new ArrayDeque<>(1);
    private @Nullable Roster told;
    private boolean overtaken;

    Feed(Topic topic) {
        this.topic = topic;
    }

    /** The next document on the way to this roster. */
    Body next(Roster roster, Notice notice) {
        Dialog dialog = notice.subscription().dialog();
        Roster known = notice.follows() ? told : null;
        boolean full = known == null || (unsent.isEmpty() && roster.isSmall());
        if (full || unsent.isEmpty()) {
            unsent.clear();
            unsent.addAll(full ? roster.pieces(dialog.flow().reliable()) : roster.changesSince(requireNonNull(known)));
            told = roster;
        }
        overtaken = !roster.equals(told);
        return Forms.notification(topic, full, dialog.localSequence(), unsent.remove());
    }

    /** Whether the subscriber has yet to be sent all that {@link #next} has seen. */
    boolean hasMore() {
        return overtaken || !unsent.isEmpty();
    }

    /** The last documents: all of the roster for a fetch, and otherwise only a roster that one document holds. */
    static List<Body> last(Topic topic, Roster roster, Notice notice) {
        Dialog dialog = notice.subscription().dialog();
        List<List<ConferenceInfo.User>> pieces = roster.pieces(dialog.flow().reliable());
        boolean fetch = dialog.localSequence() == 1;
        return IntStream.range(0, fetch || pieces.size() == 1 ? pieces.size() : 0)
                .mapToObj(i -> Forms.notification(topic, i == 0, dialog.localSequence() + i, pieces.get(i)))
                .toList();
    }
}
