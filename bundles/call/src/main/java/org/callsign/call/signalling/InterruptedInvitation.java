package org.callsign.call.signalling;

import org.callsign.call.leg.CallFaults;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Reply;
import org.callsign.kernel.Timer;
import org.callsign.sip.Dialog;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipService;

/** Ends an INVITE that the store shows as unanswered at a restart. It may have had its 2xx since, so a BYE follows. */
record InterruptedInvitation(Loop loop, SipService sip, StoredInvitation row) {
    private static final SipResponse RESTARTED = SipResponse.refusal(480, "the server has restarted");

    void end() {
        loop.faults().refused(CallFaults.INTERRUPTED);
        if (row.branch().isPresent()) {
            cancel(row.branch().get());
        } else {
            sip.refuse(row.invite(), row.dialog().localTag(), row.flow(), RESTARTED);
            bye(row.dialog());
        }
    }

    private void cancel(String branch) {
        Timer unanswered = loop.after(OutgoingLeg.CANCEL_TIMEOUT, () -> {
            if (HeaderValue.of(row.dialog().remote()).parameter("tag").isPresent()) {
                bye(row.dialog());
            }
        });
        Reply<SipResponse> responses = loop.reply(response -> {
            if (response.success()) {
                bye(Dialog.answered(row.invite(), response, row.dialog().flow())
                        .at(row.dialog().localSequence()));
            }
            // A 408 or a 503 may be this server's own, for a CANCEL that did not get through.
            if (!response.provisional() && !response.temporary()) {
                unanswered.cancel();
            }
        });
        sip.resume(row.invite(), branch, row.flow(), responses).cancel();
    }

    private void bye(Dialog dialog) {
        sip.send(dialog.next().request("BYE"), dialog.flow());
    }
}
