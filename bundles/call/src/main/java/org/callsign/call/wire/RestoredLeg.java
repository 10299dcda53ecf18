package org.callsign.call.wire;

import java.util.Optional;
import org.callsign.call.keep.Relocation;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Leg;
import org.callsign.sip.Incoming;
import org.callsign.sip.Response;

/** A dialog that was established before a restart. It is never early. */
final class RestoredLeg extends SipLeg {
    RestoredLeg(Dialogs dialogs, Leg leg, StoredDialog stored) {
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
                Relocation.start(loop, leg, renegotiation::repeatOffer);
            }
        }
    }

    @Override
    void abandon(Content reason) {
        hangUp();
    }

    @Override
    void handleEarly(Incoming prack) {
        prack.respond(Response.DOES_NOT_EXIST);
    }
}
