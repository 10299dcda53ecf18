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

/** Takes the stack's events. Those for a message come within the call that passed it, and mark it as new. */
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
        JainMessageParser.Notes.of((SIPMessage) event.getResponse()).passed = true;
    }

    @Override
    public void processTimeout(TimeoutEvent event) {
        if (!event.isServerTransaction()
                && event.getClientTransaction().getApplicationData() instanceof Runnable silence) {
            silence.run();
        }
    }

    @Override
    public void processIOException(IOExceptionEvent event) {}

    @Override
    public void processTransactionTerminated(TransactionTerminatedEvent event) {}

    @Override
    public void processDialogTerminated(DialogTerminatedEvent event) {}
}
