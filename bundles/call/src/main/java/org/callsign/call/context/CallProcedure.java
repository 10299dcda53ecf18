package org.callsign.call.context;

import static org.callsign.call.context.CallRefusedException.require;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.callsign.call.leg.CallFaults;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Reply;
import org.callsign.kernel.Timer;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;

/**
 * The handling of one request: ordered checks, between which it may wait for a policy or another feature. It goes no
 * further once a check has failed, an answer is overdue or the sender has given up.
 */
public final class CallProcedure {
    /** Longer than a SIP transaction, since the feature that is asked may have to ask a peer. */
    private static final Duration TIMEOUT = SipTimers.TRANSACTION.plusSeconds(8);

    private final Loop loop;
    private final Consumer<SipResponse> refuse;
    private final BooleanSupplier abandoned;
    private final Deque<Runnable> undo = new ArrayDeque<>(2);
    private boolean failed;

    /** Some checks, and what follows if they pass. */
    @FunctionalInterface
    public interface Step {
        void run() throws CallRefusedException;
    }

    /** A step that makes something. */
    @FunctionalInterface
    public interface SupplyingStep<T> {
        T get() throws CallRefusedException;
    }

    /** A step that takes an answer. */
    @FunctionalInterface
    public interface Continuation<T> {
        void accept(T answer) throws CallRefusedException;
    }

    CallProcedure(Loop loop, Consumer<SipResponse> refuse, BooleanSupplier abandoned) {
        this.loop = loop;
        this.refuse = refuse;
        this.abandoned = abandoned;
    }

    public void run(Step step) {
        if (failed) {
            return;
        }
        try {
            require(!abandoned.getAsBoolean(), SipResponse.of(487));
            step.run();
        } catch (CallRefusedException refusal) {
            fail(refusal.response());
        } catch (RuntimeException e) {
            loop.faults().refused(CallFaults.INTERNAL_ERROR);
            fail(SipResponse.of(500));
            throw e;
        }
    }

    /** Continues with {@code next} when the answer comes. The wait is bounded, as a stopped feature never answers. */
    public <T> Reply<T> await(Continuation<T> next) {
        Timer overdue = loop.after(TIMEOUT, () -> {
            loop.faults().refused(CallFaults.OVERDUE);
            fail(SipResponse.unavailable("another function did not answer"));
        });
        return loop.reply(answer -> {
            overdue.cancel();
            run(() -> next.accept(answer));
        });
    }

    /** What to undo if a later check fails. */
    public void onFailure(Runnable action) {
        undo.push(action);
    }

    private void fail(SipResponse response) {
        if (!failed) {
            failed = true;
            refuse.accept(response);
            undo.forEach(Runnable::run);
        }
    }
}
