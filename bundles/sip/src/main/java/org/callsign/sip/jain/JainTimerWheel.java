package org.callsign.sip.jain;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.stack.SIPStackTimerTask;
import gov.nist.javax.sip.stack.timers.SipTimer;
import io.netty.util.HashedWheelTimer;
import io.netty.util.Timeout;
import io.netty.util.TimerTask;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * Runs JAIN-SIP's timers on a timing wheel. JAIN-SIP's default timer sorts every task, wakes for each one, and keeps
 * cancelled tasks in memory.
 */
public final class JainTimerWheel implements SipTimer {
    private static final long TICK_MILLIS = 25;

    private final HashedWheelTimer wheel =
            new HashedWheelTimer(new DefaultThreadFactory("callsign-sip-timers", true), TICK_MILLIS, MILLISECONDS);
    private volatile boolean started;

    private final class WheelTask implements TimerTask {
        private final SIPStackTimerTask task;
        private final long period;
        private long due = System.nanoTime();
        private volatile @Nullable Timeout next;
        private volatile boolean cancelled;

        WheelTask(SIPStackTimerTask task, long period) {
            this.task = task;
            this.period = period;
        }

        /**
         * Schedules the next run from when the last was due. JAIN-SIP measures long timers by counting periods, so
         * delays must not add up.
         */
        void after(long millis) {
            due += MILLISECONDS.toNanos(millis);
            next = wheel.newTimeout(this, due - System.nanoTime(), NANOSECONDS);
        }

        @Override
        public void run(Timeout timeout) {
            if (!cancelled && started) {
                if (period > 0) {
                    after(period);
                }
                task.runTask();
            }
        }

        void cancel() {
            cancelled = true;
            Timeout pending = next;
            if (pending != null) {
                pending.cancel();
            }
            task.cleanUpBeforeCancel();
        }
    }

    @Override
    public boolean schedule(SIPStackTimerTask task, long delay) {
        return scheduleWithFixedDelay(task, delay, 0);
    }

    @Override
    public boolean scheduleWithFixedDelay(SIPStackTimerTask task, long delay, long period) {
        WheelTask scheduled = new WheelTask(task, period);
        task.setSipTimerTask(scheduled);
        scheduled.after(delay);
        return true;
    }

    @Override
    public boolean cancel(SIPStackTimerTask task) {
        ((WheelTask) task.getSipTimerTask()).cancel();
        return true;
    }

    @Override
    public void start(SipStackImpl stack, Properties properties) {
        started = true;
    }

    @Override
    public void stop() {
        started = false;
        wheel.stop();
    }

    @Override
    public boolean isStarted() {
        return started;
    }
}
