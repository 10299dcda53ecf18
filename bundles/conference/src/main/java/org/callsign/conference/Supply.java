package org.callsign.conference;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.callsign.codec.ConferenceInfo;
import org.callsign.kernel.Timer;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.call.SessionLink;

/** The users that another function of a temporary group's call reports, wherever that function runs. */
final class Supply {
    /** How long subscribers are kept waiting for a first report, so that their first roster is whole. */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private final SessionLink link;
    private final Runnable changed;
    private final Timer patience;
    private List<ConferenceInfo.User> users = List.of();
    private Runnable stop = () -> {};
    private boolean awaited = true;
    private boolean closed;

    /** A way to follow another function's roster. */
    interface Route {
        /** Reports each roster that the other function has for this one, until the result is run. */
        Runnable follow(GroupSession own, SessionLink other, Consumer<List<ConferenceInfo.User>> report);
    }

    Supply(Conferences all, GroupSession own, SessionLink link, Runnable changed) {
        this.link = link;
        this.changed = changed;
        patience = all.loop().after(PATIENCE, () -> report(List.of()));
        // In a step of its own, as a function on this server answers by following this one.
        all.loop().execute(() -> {
            if (!closed) {
                stop = all.routeTo(link).follow(own, link, this::report);
            }
        });
    }

    private void report(List<ConferenceInfo.User> latest) {
        if (!closed) {
            awaited = false;
            users = latest;
            patience.cancel();
            changed.run();
        }
    }

    SessionLink link() {
        return link;
    }

    boolean isFrom(SessionLink other) {
        return link.group().equals(other.group())
                && Topic.token(link.identity()).equals(Topic.token(other.identity()));
    }

    boolean isAwaited() {
        return awaited;
    }

    List<ConferenceInfo.User> users() {
        return users;
    }

    void close() {
        closed = true;
        patience.cancel();
        stop.run();
    }
}
