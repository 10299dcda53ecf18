package org.callsign.policy.dispatch;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.callsign.api.policy.AliasResolutionPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Store;
import org.callsign.kernel.internal.BundleLoop;
import org.callsign.kernel.internal.LoopClocks;
import org.callsign.kernel.internal.LoopEngine;
import org.callsign.ports.policy.AliasResolutionQuestion;
import org.callsign.ports.policy.Question;
import org.callsign.ports.policy.RingingQuestion;
import org.callsign.site.Site;

/** A dispatcher on a virtual clock, whose policies run only when they are told to. */
final class PolicyDispatcherFixture implements LoopClocks, Store {
    static final Duration DEADLINE = Duration.ofMillis(100);
    static final UserId ANN = UserId.of("sip:ann@example.org");
    static final UserId BEN = UserId.of("sip:ben@example.org");
    static final AliasId CHIEF = AliasId.of("sip:chief@example.org");

    final Deque<Runnable> threads = new ArrayDeque<>();
    final List<EvaluationResult> log = new ArrayList<>();
    final LoopEngine engine = new LoopEngine(this, new Random(1), this, Thread.currentThread(), Runnable::run);
    final Loop loop = new BundleLoop(engine);
    final PolicyDispatcher dispatcher;
    Site site = site();
    int changes;
    private long nanos;

    PolicyDispatcherFixture() {
        dispatcher = new PolicyDispatcher(loop, () -> site, threads::add, DEADLINE, log::add, () -> changes++);
    }

    PolicyDispatcherFixture(Executor realThreads) {
        dispatcher = new PolicyDispatcher(loop, () -> site, realThreads, DEADLINE, log::add, () -> changes++);
    }

    static Site site() {
        return new Site("example.org", CHIEF.uri(), CHIEF.uri(), null, List.of(), List.of(), List.of(), List.of());
    }

    static AliasResolutionQuestion resolution(boolean emergency) {
        return new AliasResolutionQuestion(
                CHIEF, Optional.of(ANN), List.of(BEN), emergency, id -> Map.of(), Instant.EPOCH);
    }

    static RingingQuestion ringing() {
        return new RingingQuestion(CHIEF, ANN, List.of(ANN, BEN), false, id -> Map.of(), Instant.EPOCH);
    }

    static AliasResolutionPolicy resolving(String behaviour) {
        return request -> switch (behaviour) {
            case "allow" -> Decision.allow();
            case "deny" -> Decision.deny("no");
            case "abstain" -> Decision.abstain();
            case "null" -> null;
            default -> throw new NoClassDefFoundError(behaviour);
        };
    }

    void putInForce(List<PolicyInstance> policies) {
        loop.run(() -> dispatcher.putInForce(policies));
    }

    /** The answers so far; there must never be more than one. */
    <A> List<A> ask(Supplier<Question<A>> question) {
        List<A> answers = new ArrayList<>();
        loop.run(() -> dispatcher.ask(question, loop.reply(answers::add)));
        return answers;
    }

    void runOnePolicy() {
        threads.remove().run();
        pass(Duration.ZERO);
    }

    void runPolicies() {
        while (!threads.isEmpty()) {
            runOnePolicy();
        }
    }

    void passWithTheLoopStuck(Duration time) {
        nanos += time.toNanos();
    }

    void pass(Duration time) {
        nanos += time.toNanos();
        boolean busy = true;
        while (busy) {
            busy = engine.runRound();
        }
    }

    @Override
    public Instant now() {
        return Instant.EPOCH.plusNanos(nanos);
    }

    @Override
    public long elapsedNanos() {
        return nanos;
    }

    @Override
    public void read(String table, BiConsumer<String, String> reader) {}

    @Override
    public void commit(List<Write> writes) {}
}
