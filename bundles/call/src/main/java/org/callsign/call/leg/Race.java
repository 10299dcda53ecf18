package org.callsign.call.leg;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.callsign.codec.ReleaseReason;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;

/**
 * Several legs that ring at once, of which the first to accept wins (TS 24.379 11.1.1.4.2). A refusal counts only when
 * all have refused.
 *
 * @param <T> what the owner keeps for each leg
 */
public final class Race<T> {
    public static final Content NOT_SELECTED = Content.because(ReleaseReason.NOT_SELECTED_FOR_CALL);

    private final Map<Leg, T> running = new LinkedHashMap<>();
    private final List<Response> refusals = new ArrayList<>();
    private final Owner<T> owner;

    /** Hears how the race goes. */
    public interface Owner<T> {
        void progressed(Answer progress);

        /** Takes the leg over, or returns false if its answer is of no use. The others are cleared afterwards. */
        boolean won(T entrant, Leg leg, Answer acceptance);

        void lost(T entrant);

        void failed(Response best);
    }

    public Race(Owner<T> owner) {
        this.owner = owner;
    }

    public void enter(T entrant, Leg leg) {
        running.put(leg, entrant);
        leg.listen(new Leg.Listener() {
            @Override
            public void progressed(Answer progress) {
                owner.progressed(progress);
            }

            @Override
            public void accepted(Answer acceptance) {
                if (owner.won(entrant, leg, acceptance)) {
                    running.remove(leg);
                    callOff(NOT_SELECTED);
                } else {
                    leg.release(Content.EMPTY);
                    refused(Response.of(488));
                }
            }

            @Override
            public void refused(Response refusal) {
                running.remove(leg);
                refusals.add(refusal);
                owner.lost(entrant);
                if (running.isEmpty()) {
                    owner.failed(best(refusals));
                }
            }

            @Override
            public void released(Content farewell) {
                refused(Response.of(480));
            }
        });
    }

    public boolean isEmpty() {
        return running.isEmpty();
    }

    /** Clears every leg that still rings. */
    public void callOff(Content farewell) {
        running.forEach((leg, entrant) -> {
            leg.release(farewell);
            owner.lost(entrant);
        });
        running.clear();
    }

    /** RFC 3261 16.7, except that a refusal by someone who was reached says more than one from nobody. */
    public static Response best(Collection<Response> refusals) {
        return Collections.min(refusals, Comparator.comparingInt(Race::rank));
    }

    private static int rank(Response refusal) {
        int status = refusal.status();
        if (status >= 600) {
            return 0;
        }
        if (status >= 500) {
            return 3;
        }
        return status == 404 || status == 408 || refusal.has(Warning.NO_SERVICE_SETTINGS) ? 2 : 1;
    }
}
