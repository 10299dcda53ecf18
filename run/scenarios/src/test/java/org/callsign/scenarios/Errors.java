package org.callsign.scenarios;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/** A server logs an exception and goes on. In a scenario, it fails the test. */
public final class Errors extends LegacyAbstractLogger implements SLF4JServiceProvider {
    private static final Queue<Throwable> THROWN = new ConcurrentLinkedQueue<>();

    static void rethrow() {
        Throwable first = THROWN.poll();
        if (first != null) {
            THROWN.clear();
            throw new AssertionError("a server failed: " + first, first);
        }
    }

    @Override
    protected void handleNormalizedLoggingCall(Level level, Marker marker, String text, Object[] values, Throwable e) {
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
        return false;
    }

    @Override
    public boolean isInfoEnabled() {
        return false;
    }

    @Override
    public boolean isDebugEnabled() {
        return false;
    }

    @Override
    public boolean isTraceEnabled() {
        return false;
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
