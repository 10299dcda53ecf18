package org.callsign.sip.jain;

import gov.nist.core.ServerLogger;
import gov.nist.core.StackLogger;
import gov.nist.javax.sip.message.SIPMessage;
import java.util.Properties;
import javax.sip.SipStack;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs JAIN-SIP's warnings and errors at debug level. Nearly all are about received messages, which they quote whole
 * with any credentials, so only the first line is logged.
 */
public final class JainStackLogger implements StackLogger, ServerLogger {
    private static final Logger LOG = LoggerFactory.getLogger(JainStackLogger.class);

    @Override
    public void logFatalError(String message) {
        logWarning(message);
    }

    @Override
    public void logError(String message) {
        logWarning(message);
    }

    @Override
    public void logError(String message, Exception cause) {
        logWarning(message + ": " + cause.getClass().getName());
    }

    @Override
    public void logWarning(@Nullable String message) {
        if (message != null && LOG.isDebugEnabled()) {
            LOG.debug("JAIN-SIP: {}", message.lines().findFirst().orElse(""));
        }
    }

    @Override
    public void logException(Throwable cause) {
        logWarning(cause.toString());
    }

    @Override
    public void logException(Exception cause) {
        logWarning(cause.toString());
    }

    @Override
    public boolean isLoggingEnabled() {
        return false;
    }

    @Override
    public boolean isLoggingEnabled(int level) {
        return false;
    }

    @Override
    public String getLoggerName() {
        return LOG.getName();
    }

    @Override
    public int getLineCount() {
        return 0;
    }

    @Override
    public void logInfo(String message) {}

    @Override
    public void logDebug(String message) {}

    @Override
    public void logDebug(String message, Exception cause) {}

    @Override
    public void logTrace(String message) {}

    @Override
    public void logStackTrace() {}

    @Override
    public void logStackTrace(int level) {}

    @Override
    public void logMessage(SIPMessage message, String from, String to, boolean sender, long time) {}

    @Override
    public void logMessage(SIPMessage message, String from, String to, String status, boolean sender, long time) {}

    @Override
    public void logMessage(SIPMessage message, String from, String to, String status, boolean sender) {}

    @Override
    public void disableLogging() {}

    @Override
    public void enableLogging() {}

    @Override
    public void closeLogFile() {}

    @Override
    public void setBuildTimeStamp(String stamp) {}

    @Override
    public void setStackProperties(Properties properties) {}

    @Override
    public void setSipStack(SipStack stack) {}
}
