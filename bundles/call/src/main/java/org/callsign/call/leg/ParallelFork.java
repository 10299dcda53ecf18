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

    private final Map<CallLeg, T> ringing = new LinkedHashMap<>();
    private final List<SipResponse> refusals = new ArrayList<>();
    private final Owner<T> owner;

    /** Is told what happens on the branches. */
    public interface Owner<T> {
        void progressed(LegResponse progress);

        /** Takes the leg over, or returns false if its answer is of no use. The others are cleared afterwards. */
        boolean selected(T branch, CallLeg leg, LegResponse acceptance);

        void dropped(T branch);

        void failed(SipResponse best);
    }

    public ParallelFork(Owner<T> owner) {
        this.owner = owner;
    }

    public void add(T branch, CallLeg leg) {
        ringing.put(leg, branch);
        leg.listen(new CallLeg.Listener() {
            @Override
            public void progressed(LegResponse progress) {
                owner.progressed(progress);
            }

            @Override
            public void accepted(LegResponse acceptance) {
                if (owner.selected(branch, leg, acceptance)) {
                    ringing.remove(leg);
                    cancelAll(NOT_SELECTED);
                } else {
                    leg.release(LegContent.EMPTY);
                    refused(SipResponse.of(488));
                }
            }

            @Override
            public void refused(SipResponse refusal) {
                ringing.remove(leg);
                refusals.add(refusal);
                owner.dropped(branch);
                if (ringing.isEmpty()) {
                    owner.failed(best(refusals));
                }
            }

            @Override
            public void released(LegContent releaseContent) {
                refused(SipResponse.of(480));
            }
        });
    }

    public boolean isEmpty() {
        return ringing.isEmpty();
    }

    /** Clears every leg that still rings. */
    public void cancelAll(LegContent releaseContent) {
        ringing.forEach((leg, branch) -> {
            leg.release(releaseContent);
            owner.dropped(branch);
        });
        ringing.clear();
    }

    /** The best refusal by RFC 3261 16.7, except that one from a user who was reached ranks above "not reachable". */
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
