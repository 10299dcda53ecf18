package org.callsign.conference;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import org.callsign.codec.ConferenceInfo;
import org.callsign.events.TerminationReason;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.sip.SipRequest;

/**
 * A peer's roster, put together from its NOTIFYs (RFC 4575 4.6). One that comes in pieces is shown when it is whole, so
 * that nobody seems to leave and come back.
 */
final class RosterAssembler {
    /** How long the next piece is awaited: a roster may end just where a piece does. */
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    private final Loop loop;
    private final Function<ConferenceRoster, ConferenceRoster> show;
    private final Runnable refresh;
    private ConferenceRoster roster = new ConferenceRoster(List.of());
    private OptionalLong version = OptionalLong.empty();
    private Timer timer = Timer.NONE;
    private boolean incomplete;
    private boolean refreshing;

    /**
     * @param show is given each whole roster, and returns it or one that lists the same users
     * @param refresh asks the peer for a full document
     */
    RosterAssembler(Loop loop, Function<ConferenceRoster, ConferenceRoster> show, Runnable refresh) {
        this.loop = loop;
        this.show = show;
        this.refresh = refresh;
    }

    void notified(SipRequest notify) {
        notify.part(ConferenceInfo.class)
                .ifPresent(
                        document -> apply(document, TerminationReason.of(notify).isPresent()));
    }

    private void apply(ConferenceInfo document, boolean last) {
        boolean partial = document.state() == ConferenceInfo.State.PARTIAL;
        if (partial && !version.equals(OptionalLong.of(document.version() - 1))) {
            version = OptionalLong.empty();
            if (!refreshing && !last) {
                refreshing = true;
                refresh.run();
            }
            return;
        }
        refreshing = false;
        version = OptionalLong.of(document.version());
        roster = new ConferenceRoster(
                roster.document(document.entity(), true, 0, roster.users()).apply(document));
        timer.cancel();
        incomplete = (incomplete || !partial) && !last && ConferenceRoster.fillsAPiece(document.users());
        if (incomplete) {
            timer = loop.after(TIMEOUT, this::complete);
        } else {
            complete();
        }
    }

    private void complete() {
        incomplete = false;
        roster = show.apply(roster);
    }

    boolean isIncomplete() {
        return incomplete;
    }

    void close() {
        timer.cancel();
    }
}
