package org.callsign.scenarios;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/** A server logs an exception and goes on. In a scenario, it fails the test. */
public final class LoggedErrors extends LegacyAbstractLogger implements SLF4JServiceProvider {
    private static final Queue<Throwable> THROWN = new ConcurrentLinkedQueue<>();

    private static volatile StringBuffer log;

    /** All that is logged, at any level, while something runs. */
    public static String logOf(Runnable action) {
        log = new StringBuffer();
        try {
            action.run();
            return log.toString();
        } finally {
            log = null;
        }
    }

    static void rethrow() {
        Throwable first = THROWN.poll();
        if (first != null) {
            THROWN.clear();
            throw new AssertionError("a server failed: " + first, first);
        }
    }

    @Override
    protected void handleNormalizedLoggingCall(Level level, Marker marker, String text, Object[] values, Throwable e) {
        if (log != null) {
            log.append(MessageFormatter.basicArrayFormat(text, values)).append('\n');
        }
        if (e != null) {
            THROWN.add(e);
        }
    }

    @Override
    public boolean isErrorEnabled() {
        return true;
    }

    @Override
    public boolean isWarnEnabled() {
        return log != null;
    }

    @Override
    public boolean isInfoEnabled() {
        return log != null;
    }

    @Override
    public boolean isDebugEnabled() {
        return log != null;
    }

    @Override
    public boolean isTraceEnabled() {
        return log != null;
    }

    @Override
    protected String getFullyQualifiedCallerName() {
        return null;
    }

    @Override
    public ILoggerFactory getLoggerFactory() {
        return name -> this;
    }

    @Override
    public IMarkerFactory getMarkerFactory() {
        return new BasicMarkerFactory();
    }

    @Override
    public MDCAdapter getMDCAdapter() {
        return new NOPMDCAdapter();
    }

    @Override
    public String getRequestedApiVersion() {
        return "2.0.99";
    }

    @Override
    public void initialize() {}
}
