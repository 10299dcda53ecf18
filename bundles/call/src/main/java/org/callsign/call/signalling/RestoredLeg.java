package org.callsign.call.signalling;

import java.util.Optional;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.persistence.LegTargetRefresh;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipResponse;

/** A dialog that was established before a restart. It is never early. */
final class RestoredLeg extends SipLeg {
    RestoredLeg(CallDialogs dialogs, CallLeg leg, StoredDialog stored) {
        super(dialogs, leg, stored.face(), stored.dialog());
        state = State.CONFIRMED;
        session = stored.session();
        address = Optional.of(stored.address());
        renegotiation.restore(stored);
    }

    /**
     * Sends a re-INVITE with this node's address, unless the far end already has it. Otherwise probes the dialog, since
     * the far end may have hung up while the server was down.
     */
    void resume() {
        if (state == State.CONFIRMED) {
            renegotiation.timer.run();
            if (address.equals(Optional.of(sip.contact(dialog.flow())))) {
                renegotiation.probe();
            } else {
                LegTargetRefresh.start(loop, leg, renegotiation::repeatOffer);
            }
        }
    }

    @Override
    void abandon(LegContent reason) {
        hangUp();
    }

    @Override
    void handleEarly(IncomingRequest prack) {
        prack.respond(SipResponse.DOES_NOT_EXIST);
    }
}
