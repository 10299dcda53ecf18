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
     * Unless an offer of moved media has said so already, a re-INVITE gives the far end this node's address. Either way,
     * the far end may have hung up while nobody was here to hear it.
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
