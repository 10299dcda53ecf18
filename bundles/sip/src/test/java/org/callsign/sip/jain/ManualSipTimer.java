package org.callsign.sip.jain;

import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.stack.SIPStackTimerTask;
import gov.nist.javax.sip.stack.timers.SipTimer;
import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Properties;
import java.util.Queue;

/** Runs JAIN-SIP's timers on the test's thread, when the test advances the time. */
final class ManualSipTimer implements SipTimer {
    private record Scheduled(SIPStackTimerTask task, long due, long period) {}

    private final Queue<Scheduled> queue = new PriorityQueue<>(Comparator.comparingLong(Scheduled::due));
    private long now;

    /** Whether the thread that stopped this timer had been interrupted. */
    boolean stoppedWhileInterrupted;

    void advance(Duration time) {
        long end = now + time.toMillis();
        while (!queue.isEmpty() && queue.element().due() <= end) {
            Scheduled next = queue.remove();
            now = next.due();
            if (next.period() > 0) {
                scheduleWithFixedDelay(next.task(), next.period(), next.period());
            }
            next.task().runTask();
        }
        now = end;
    }

    @Override
    public boolean schedule(SIPStackTimerTask task, long delay) {
        return scheduleWithFixedDelay(task, delay, 0);
    }

    @Override
    public boolean scheduleWithFixedDelay(SIPStackTimerTask task, long delay, long period) {
        task.setSipTimerTask(this);
        return queue.add(new Scheduled(task, now + delay, period));
    }

    @Override
    public boolean cancel(SIPStackTimerTask task) {
        if (task.getSipTimerTask() == null) {
            throw new AssertionError("JainTimerWheel cannot cancel a task that was never scheduled");
        }
        task.cleanUpBeforeCancel();
        return queue.removeIf(scheduled -> scheduled.task().equals(task));
    }

    @Override
    public void start(SipStackImpl stack, Properties properties) {}

    @Override
    public void stop() {
        stoppedWhileInterrupted = Thread.currentThread().isInterrupted();
    }

    @Override
    public boolean isStarted() {
        return true;
    }
}
