package org.callsign.sip.jain;

import gov.nist.javax.sip.message.SIPMessage;
import javax.sip.DialogTerminatedEvent;
import javax.sip.IOExceptionEvent;
import javax.sip.RequestEvent;
import javax.sip.ResponseEvent;
import javax.sip.SipException;
import javax.sip.SipListener;
import javax.sip.SipProvider;
import javax.sip.TimeoutEvent;
import javax.sip.TransactionTerminatedEvent;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Receives JAIN-SIP's events. The event for a message is delivered within the call that gave JAIN-SIP the message, and
 * only if the message is not a retransmission.
 */
final class JainSipListener implements SipListener {
    private static final Logger LOG = LoggerFactory.getLogger(JainSipListener.class);

    @Override
    public void processRequest(RequestEvent event) {
        try {
            ((SIPMessage) event.getRequest())
                    .setApplicationData(((SipProvider) event.getSource()).getNewServerTransaction(event.getRequest()));
        } catch (SipException e) {
            LOG.debug("A request got no transaction: {}", e.toString());
        }
    }

    @Override
    public void processResponse(ResponseEvent event) {
        JainMessageParser.ParseState.of((SIPMessage) event.getResponse()).delivered = true;
    }

    @Override
    public void processTimeout(TimeoutEvent event) {
        if (!event.isServerTransaction()
                && event.getClientTransaction().getApplicationData() instanceof Runnable onTimeout) {
            onTimeout.run();
        }
    }

    @Override
    public void processIOException(IOExceptionEvent event) {}

    @Override
    public void processTransactionTerminated(TransactionTerminatedEvent event) {}

    @Override
    public void processDialogTerminated(DialogTerminatedEvent event) {}
}
