package org.callsign.call.leg;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.callsign.codec.ReleaseReason;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;

/**
 * Several legs that ring at once, of which the first to accept wins (TS 24.379 11.1.1.4.2). A refusal counts only when
 * all have refused.
 *
 * @param <T> what the owner keeps for each leg
 */
public final class ParallelFork<T> {
    public static final LegContent NOT_SELECTED = LegContent.because(ReleaseReason.NOT_SELECTED_FOR_CALL);

    private final Map<CallLeg, T> running = new LinkedHashMap<>();
    private final List<SipResponse> refusals = new ArrayList<>();
    private final Owner<T> owner;

    /** Hears how the race goes. */
    public interface Owner<T> {
        void progressed(LegResponse progress);

        /** Takes the leg over, or returns false if its answer is of no use. The others are cleared afterwards. */
        boolean won(T entrant, CallLeg leg, LegResponse acceptance);

        void lost(T entrant);

        void failed(SipResponse best);
    }

    public ParallelFork(Owner<T> owner) {
        this.owner = owner;
    }

    public void enter(T entrant, CallLeg leg) {
        running.put(leg, entrant);
        leg.listen(new CallLeg.Listener() {
            @Override
            public void progressed(LegResponse progress) {
                owner.progressed(progress);
            }

            @Override
            public void accepted(LegResponse acceptance) {
                if (owner.won(entrant, leg, acceptance)) {
                    running.remove(leg);
                    callOff(NOT_SELECTED);
                } else {
                    leg.release(LegContent.EMPTY);
                    refused(SipResponse.of(488));
                }
            }

            @Override
            public void refused(SipResponse refusal) {
                running.remove(leg);
                refusals.add(refusal);
                owner.lost(entrant);
                if (running.isEmpty()) {
                    owner.failed(best(refusals));
                }
            }

            @Override
            public void released(LegContent farewell) {
                refused(SipResponse.of(480));
            }
        });
    }

    public boolean isEmpty() {
        return running.isEmpty();
    }

    /** Clears every leg that still rings. */
    public void callOff(LegContent farewell) {
        running.forEach((leg, entrant) -> {
            leg.release(farewell);
            owner.lost(entrant);
        });
        running.clear();
    }

    /** RFC 3261 16.7, except that a refusal by someone who was reached says more than one from nobody. */
    public static SipResponse best(Collection<SipResponse> refusals) {
        return Collections.min(refusals, Comparator.comparingInt(ParallelFork::rank));
    }

    private static int rank(SipResponse refusal) {
        int status = refusal.status();
        if (status >= 600) {
            return 0;
        }
        if (status >= 500) {
            return 3;
        }
        return status == 404 || status == 408 || refusal.has(McpttWarning.NO_SERVICE_SETTINGS) ? 2 : 1;
    }
}
