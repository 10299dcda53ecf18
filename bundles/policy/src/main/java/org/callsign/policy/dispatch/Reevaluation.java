package org.callsign.policy.dispatch;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.callsign.kernel.Reply;
import org.callsign.kernel.Timer;
import org.callsign.ports.policy.Question;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A repeated question about something already granted, until it is answered or withdrawn. Used only on the loop. */
final class Reevaluation<A> {
    private static final Logger LOG = LoggerFactory.getLogger(Reevaluation.class);

    final Reply<A> reply;
    int failures;
    Timer retry = Timer.NONE;
    /** Whether a policy is still at work on the last attempt. */
    BooleanSupplier holdsThread = () -> false;

    private final Supplier<? extends Question<A>> supplier;
    private boolean ended;

    Reevaluation(Supplier<? extends Question<A>> supplier, Reply<A> reply) {
        this.supplier = supplier;
        this.reply = reply;
    }

    /** Empty if the caller cannot build it, which must not stop the other questions. */
    Optional<Question<A>> question() {
        try {
            return Optional.of(supplier.get());
        } catch (RuntimeException e) {
            LOG.error("A question for the policies cannot be built, so it is not asked again", e);
            return Optional.empty();
        }
    }

    void end() {
        ended = true;
        retry.cancel();
    }

    boolean ended() {
        return ended;
    }
}
