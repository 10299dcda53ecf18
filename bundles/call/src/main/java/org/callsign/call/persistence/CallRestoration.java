package org.callsign.call.persistence;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.callsign.call.leg.CallFaults;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Loop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reconnects the stored parts of calls by their leg IDs. If only one end of a leg is restored, the leg is released, so
 * the part that has lost its call hangs up in the ordinary way.
 */
public final class CallRestoration {
    private static final Logger LOG = LoggerFactory.getLogger(CallRestoration.class);

    private final Loop loop;
    private final Map<String, CallLeg> unpaired = new LinkedHashMap<>();
    private final List<Runnable> resumptions = new ArrayList<>();

    /**
     * Rebuilds what a row describes, and stores it again. It must ask for its legs last, when it can no longer fail.
     */
    @FunctionalInterface
    public interface Restorer<R> {
        void restore(R row) throws UnrestorableCallException;
    }

    public CallRestoration(Loop loop) {
        this.loop = loop;
    }

    /** Restores each row. One that fails harms no other. */
    public <R extends Record> void each(List<R> rows, Restorer<R> restorer) {
        for (R row : rows) {
            try {
                restorer.restore(row);
            } catch (UnrestorableCallException e) {
                end(String.valueOf(e.getMessage()));
            } catch (RuntimeException e) {
                end("its " + row.getClass().getSimpleName() + " is damaged (" + e + ")");
            }
        }
    }

    /** Logs the reason. The health check shows only the latest one. */
    private void end(String reason) {
        Fault fault = CallFaults.notRestored(reason);
        LOG.warn("{}", fault.message());
        loop.faults().refused(fault);
    }

    /** One end of the leg with this ID. Whoever asks next gets the other. */
    public CallLeg leg(String id) {
        CallLeg other = unpaired.remove(id);
        if (other != null) {
            return other;
        }
        CallLeg.Pair pair = CallLeg.pair(loop, id);
        unpaired.put(id, pair.invited());
        return pair.inviting();
    }

    /** Runs a step once all is restored, and after the steps given before it have had their effects. */
    public void then(Runnable step) {
        resumptions.add(step);
    }

    /** Nothing is sent until the dialogs' new CSeqs are stored, so that one more crash repeats none. */
    public void finish(CallStore callStore) {
        callStore.flush();
        loop.afterCommit(() -> loop.execute(() -> {
            unpaired.values().forEach(leg -> leg.release(LegContent.EMPTY));
            resumptions.forEach(step -> loop.after(Duration.ZERO, step));
        }));
    }
}
