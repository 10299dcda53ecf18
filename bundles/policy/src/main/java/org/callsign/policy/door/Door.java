package org.callsign.policy.door;

import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Reply;
import org.callsign.ports.policy.PendingQuestion;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.PolicyListener;
import org.callsign.ports.policy.Question;
import org.callsign.site.Directory;
import org.callsign.site.Site;

/** The one door to policies. Its methods are called on the loop. */
public final class Door implements Policies {
    /** So that a question is answered even while the policies or the site never stop changing. */
    private static final int MOST_HEARINGS = 4;

    private final Loop loop;
    private final Directory directory;
    private final Executor threads;
    private final Consumer<Minutes> log;
    private final PolicyListener listener;
    private final Set<Hearing<?>> open = new LinkedHashSet<>();
    private final PolicyMonitor monitor;
    private final DeadlineWatchdog watchdog;
    private final Rechecks rechecks;
    private Duration deadline;
    private Panel panel = Panel.EMPTY;
    private Panel announced = Panel.EMPTY;

    /**
     * @param threads where policies run; in a server it must not make one task wait for another
     * @param log told of each decision, on the loop
     * @param listener told in a later step when the policies have changed
     */
    public Door(
            Loop loop,
            Directory directory,
            Executor threads,
            Duration deadline,
            Consumer<Minutes> log,
            PolicyListener listener) {
        this.loop = loop;
        this.directory = directory;
        this.threads = threads;
        this.deadline = deadline;
        this.log = log;
        this.listener = listener;
        monitor = new PolicyMonitor(loop.faults());
        watchdog = new DeadlineWatchdog(loop::elapsedNanos);
        rechecks = new Rechecks(loop, new Rechecker());
    }

    public PolicyMonitor monitor() {
        return monitor;
    }

    public DeadlineWatchdog watchdog() {
        return watchdog;
    }

    /** Clears the faults that it raised. */
    public void close() {
        monitor.retain(Panel.EMPTY);
        rechecks.close();
    }

    public void setDeadline(Duration deadline) {
        this.deadline = deadline;
    }

    /**
     * Replaces all policies at once.
     *
     * @return completes once no question is still with a former policy
     */
    public CompletionStage<Void> putInForce(Collection<Policy> policies) {
        panel = panel.with(policies, threads);
        monitor.retain(panel);
        List<Hearing<?>> earlier = List.copyOf(open);
        earlier.forEach(hearing -> hearing.reconsider(panel));
        if (panel.revises(announced)) {
            rechecks.policiesChanged();
            loop.execute(listener::policiesChanged);
        }
        announced = panel;
        return CompletableFuture.allOf(earlier.stream()
                .map(hearing -> hearing.minutes().toCompletableFuture())
                .toArray(CompletableFuture<?>[]::new));
    }

    @Override
    public <A> void ask(Supplier<? extends Question<A>> question, Reply<A> reply) {
        ask(question, reply, 1);
    }

    @Override
    public <A> PendingQuestion askAgain(Supplier<? extends Question<A>> question, Reply<A> reply) {
        return rechecks.add(question, reply);
    }

    /** Hears a question without acting on it or logging it. */
    public CompletionStage<Minutes> explain(Question<?> question) {
        Hearing<?> hearing = convene(question, panel.at(question), opinions -> Combining.answer(question, opinions));
        hearing.open(deadline, answer -> {});
        return hearing.minutes();
    }

    private <A> void ask(Supplier<? extends Question<A>> supplier, Reply<A> reply, int hearings) {
        Question<A> question = supplier.get();
        List<Seat> seats = panel.at(question);
        if (seats.isEmpty()) {
            reply.send(Combining.answer(question, List.of()).orElseThrow());
            return;
        }
        Panel heardBy = panel;
        Site site = directory.site();
        Hearing<A> hearing = convene(question, seats, opinions -> Combining.answer(question, opinions));
        observe(hearing, seats);
        hearing.open(deadline, answer -> {
            boolean stale = changedSince(site, heardBy, question);
            boolean returned = stale && Hearing.awaits(seats) && !Hearing.awaits(panel.at(question));
            if (returned || (stale && hearings < MOST_HEARINGS)) {
                ask(supplier, reply, returned ? hearings : hearings + 1);
                return;
            }
            reply.send(answer);
            record(hearing, answer);
            if (stale) {
                // A subscription that this answer admits has missed the change.
                loop.execute(listener::policiesChanged);
            }
        });
    }

    private boolean changedSince(Site site, Panel heardBy, Question<?> question) {
        return !site.equals(directory.site())
                || (!heardBy.equals(panel)
                        && !Panel.obeyed(heardBy.at(question)).equals(Panel.obeyed(panel.at(question))));
    }

    private <A> Hearing<A> convene(
            Question<?> question, List<Seat> seats, Function<List<Optional<Opinion>>, Optional<A>> combining) {
        Hearing<A> hearing = new Hearing<>(loop, watchdog, question, seats, combining);
        open.add(hearing);
        hearing.minutes().thenRun(() -> open.remove(hearing));
        return hearing;
    }

    private void observe(Hearing<?> hearing, List<Seat> seats) {
        hearing.minutes().thenAccept(minutes -> monitor.observe(panel, seats, minutes.opinions()));
    }

    private void record(Hearing<?> hearing, Object answer) {
        hearing.minutes().thenAccept(minutes -> {
            monitor.count(minutes, answer);
            log.accept(minutes);
        });
    }

    private final class Rechecker implements RecheckQueue.Evaluator {
        @Override
        public List<Seat> obeyed(Point point) {
            return Panel.obeyed(panel.at(point));
        }

        @Override
        public Duration deadline() {
            return deadline;
        }

        @Override
        public <A> BooleanSupplier evaluate(Question<A> question, Consumer<RecheckQueue.Result<A>> asker) {
            Panel heardBy = panel;
            Site site = directory.site();
            // A slow shadow sets no pace, so it is left out when it has no room.
            List<Seat> seats = panel.at(question).stream()
                    .filter(seat -> seat.policy().obeyed() || seat.hasRoom())
                    .toList();
            Hearing<Optional<A>> hearing =
                    convene(question, seats, opinions -> Combining.realAnswer(question, opinions));
            observe(hearing, seats);
            hearing.open(deadline, answer -> {
                if (changedSince(site, heardBy, question)) {
                    asker.accept(new RecheckQueue.Result.Outdated<>());
                } else if (answer.isPresent()) {
                    record(hearing, answer.get());
                    asker.accept(new RecheckQueue.Result.Answered<>(answer.get()));
                } else {
                    asker.accept(new RecheckQueue.Result.Failed<>());
                }
            });
            return hearing::holdsThread;
        }
    }
}
