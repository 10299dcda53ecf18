package org.callsign.conference;

import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.events.Notifier;
import org.callsign.sip.IncomingRequest;

/** A SUBSCRIBE with Expires 0. It reads the conference until the roster is whole, and is answered then. */
record RosterFetch(IncomingRequest incoming, RosterSubscriptionKey key, ConferenceState conference, Notifier notifier)
        implements RosterObserver {
    static void begin(
            IncomingRequest incoming, RosterSubscriptionKey key, ConferenceState conference, Notifier notifier) {
        RosterFetch fetch = new RosterFetch(incoming, key, conference, notifier);
        conference.add(fetch);
        fetch.changed();
    }

    @Override
    public Optional<GroupId> function() {
        return key.function();
    }

    @Override
    public void changed() {
        if (incoming.answered()) {
            conference.remove(this);
        } else if (conference.read(this).isPresent()) {
            notifier.accept(incoming, key.target());
            conference.remove(this);
        }
    }

    @Override
    public void closed() {
        incoming.respond(ConferenceMessages.NO_SUCH_CALL);
    }
}
