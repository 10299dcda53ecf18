package org.callsign.sip.jain;

import gov.nist.core.CommonLogger;
import gov.nist.javax.sip.EventScanner;
import gov.nist.javax.sip.EventWrapper;
import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.SIPTransaction;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import javax.sip.PeerUnavailableException;
import org.jspecify.annotations.Nullable;

/** JAIN-SIP, set up for transactions without dialogs. */
final class Stack extends SipStackImpl {
    private static final String PREFIX = "gov.nist.javax.sip.";

    private Stack() throws PeerUnavailableException {
        super(properties());
    }

    static Stack create() throws PeerUnavailableException {
        CommonLogger.legacyLogger = new StackLog();
        return new Stack();
    }

    private static Properties properties() {
        Properties properties = new Properties();
        properties.setProperty("javax.sip.STACK_NAME", "callsign");
        properties.setProperty("javax.sip.AUTOMATIC_DIALOG_SUPPORT", "off");
        properties.setProperty("javax.sip.ROUTER_PATH", FlowRouter.class.getName());
        properties.setProperty("javax.sip.USE_ROUTER_FOR_ALL_URIS", "true");
        Map<String, String> own = new HashMap<>();
        own.put("STACK_LOGGER", StackLog.class.getName());
        own.put("SERVER_LOGGER", StackLog.class.getName());
        own.put("MESSAGE_PARSER_FACTORY", Parser.class.getName());
        own.put("AUTOMATIC_DIALOG_ERROR_HANDLING", "false");
        own.put("CANCEL_CLIENT_TRANSACTION_CHECKED", "false");
        own.put("DELIVER_UNSOLICITED_NOTIFY", "true");
        // A second thread would let datagrams overtake each other.
        own.put("THREAD_POOL_SIZE", "1");
        own.put("REENTRANT_LISTENER", "true");
        own.put("RECEIVE_UDP_BUFFER_SIZE", "4194304");
        own.put("SEND_UDP_BUFFER_SIZE", "4194304");
        own.put("RELEASE_REFERENCES_STRATEGY", "Normal");
        own.put("MAX_MESSAGE_SIZE", "1048576");
        own.forEach((name, value) -> properties.setProperty(PREFIX + name, value));
        return properties;
    }

    /** The user agent matches a CANCEL by key; the stack would search all transactions for each one. */
    @Override
    public @Nullable SIPTransaction findCancelTransaction(SIPRequest cancel, boolean server) {
        return null;
    }

    /** Only stopping calls this, and then sleeps for a second that a standby would wait out. The sleep eats the interrupt. */
    @Override
    public void closeAllSockets() {
        super.closeAllSockets();
        Thread.currentThread().interrupt();
    }

    @Override
    public void stop() {
        EventScanner scanner = getEventScanner();
        super.stop();
        // The scanner's thread ends only when an event wakes it.
        scanner.addEvent(new EventWrapper(null, null));
    }
}
