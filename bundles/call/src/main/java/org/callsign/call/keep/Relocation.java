package org.callsign.call.keep;

import java.time.Duration;
import java.util.function.Consumer;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.CallFaults;
import org.callsign.call.leg.Leg;
import org.callsign.kernel.Loop;
import org.callsign.sip.Timeouts;

/** Tells the far end of a restored leg where this end now is, and ends the leg if it will not follow. */
public final class Relocation {
    private final Loop loop;
    private final Leg leg;
    private final Consumer<Consumer<Answer>> reinvite;
    private final long deadlineNanos;

    private Relocation(Loop loop, Leg leg, Consumer<Consumer<Answer>> reinvite) {
        this.loop = loop;
        this.leg = leg;
        this.reinvite = reinvite;
        deadlineNanos = loop.elapsedNanos() + Timeouts.TRANSACTION.toNanos();
    }

    /** @param reinvite sends one re-INVITE and reports its answer */
    public static void start(Loop loop, Leg leg, Consumer<Consumer<Answer>> reinvite) {
        new Relocation(loop, leg, reinvite).attempt();
    }

    private void attempt() {
        if (!leg.over()) {
            reinvite.accept(this::answered);
        }
    }

    /** A client whose connection died with the node cannot be reached until it has registered again. */
    private void answered(Answer answer) {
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
