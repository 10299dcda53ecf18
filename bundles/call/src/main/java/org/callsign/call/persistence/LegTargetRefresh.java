package org.callsign.call.persistence;

import java.time.Duration;
import java.util.function.Consumer;
import org.callsign.call.leg.CallFaults;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegResponse;
import org.callsign.kernel.Loop;
import org.callsign.sip.SipTimers;

/** Sends this end's new address in a re-INVITE, and ends the leg if the far end does not accept it. */
public final class LegTargetRefresh {
    private final Loop loop;
    private final CallLeg leg;
    private final Consumer<Consumer<LegResponse>> reinvite;
    private final long deadlineNanos;

    private LegTargetRefresh(Loop loop, CallLeg leg, Consumer<Consumer<LegResponse>> reinvite) {
        this.loop = loop;
        this.leg = leg;
        this.reinvite = reinvite;
        deadlineNanos = loop.elapsedNanos() + SipTimers.TRANSACTION.toNanos();
    }

    /** @param reinvite sends one re-INVITE and reports its answer */
    public static void start(Loop loop, CallLeg leg, Consumer<Consumer<LegResponse>> reinvite) {
        new LegTargetRefresh(loop, leg, reinvite).attempt();
    }

    private void attempt() {
        if (!leg.over()) {
            reinvite.accept(this::answered);
        }
    }

    /** A client whose connection died with the node cannot be reached until it has registered again. */
    private void answered(LegResponse answer) {
        if (answer.success()) {
            return;
        }
        if ((answer.status() == 491 || answer.response().temporary()) && loop.elapsedNanos() < deadlineNanos) {
            loop.after(Duration.ofMillis(loop.random().nextLong(500, 2000)), this::attempt);
        } else {
            loop.faults().refused(CallFaults.NOT_RELOCATED);
            leg.abort();
        }
    }
}
