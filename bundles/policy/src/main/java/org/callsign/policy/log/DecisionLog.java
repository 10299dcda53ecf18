package org.callsign.policy.log;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.callsign.policy.dispatch.EvaluationResult;
import org.callsign.ports.policy.DecisionRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The latest decisions in memory and more on disk. The loop only queues them; another thread does the rest. */
public final class DecisionLog implements Consumer<EvaluationResult> {
    private static final Logger LOG = LoggerFactory.getLogger(DecisionLog.class);
    private static final int BACKLOG = 50_000;
    private static final int BATCH = 1000;

    private final BlockingQueue<EvaluationResult> backlog = new LinkedBlockingQueue<>(BACKLOG);
    private final AtomicLong dropped = new AtomicLong();
    private final Deque<DecisionRecord> latest = new ArrayDeque<>();
    private final RateLimitedWarnings warnings = new RateLimitedWarnings(LOG);
    private final DecisionFile file;
    private final int inMemory;
    private long count;

    public DecisionLog(DecisionFile file, int inMemory) {
        this.file = file;
        this.inMemory = inMemory;
    }

    /** Never blocks: if the disk cannot keep up, the decision is only counted. */
    @Override
    public void accept(EvaluationResult evaluationResult) {
        if (!backlog.offer(evaluationResult)) {
            dropped.incrementAndGet();
        }
    }

    /** The newest first. */
    public synchronized List<DecisionRecord> latest() {
        flush();
        return List.copyOf(latest);
    }

    /** Writes what was queued before this call. */
    public synchronized void flush() {
        for (int left = backlog.size(); left > 0; left -= BATCH) {
            List<EvaluationResult> batch = new ArrayList<>();
            backlog.drainTo(batch, BATCH);
            List<DecisionRecord> decisions = batch.stream()
                    .map(evaluationResult -> DecisionRecordFactory.of(++count, evaluationResult))
                    .toList();
            decisions.forEach(this::remember);
            try {
                file.append(decisions);
            } catch (IOException e) {
                warnings.warn("disk", "The decision log cannot be written: " + e);
            }
        }
        if (dropped.get() > 0) {
            warnings.warn(
                    "backlog", "The decision log is behind, and has left out " + dropped.getAndSet(0) + " decisions");
        }
    }

    private void remember(DecisionRecord decision) {
        latest.addFirst(decision);
        if (latest.size() > inMemory) {
            latest.removeLast();
        }
        for (DecisionRecord.Answer answer : decision.answers()) {
            if (answer.answer().equals("failed")) {
                warnings.warn(
                        answer.policy(),
                        "Policy %s failed at %s: %s".formatted(answer.policy(), decision.point(), answer.reason()));
            }
        }
    }
}
