package org.callsign.call;

import java.util.List;
import java.util.stream.Stream;
import org.callsign.call.context.CallContext;
import org.callsign.call.leg.CallFaults;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.sip.Dialog;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipService;
import org.callsign.site.Site;

/**
 * Answers requests in unknown dialogs. A call from before a restart may have been answered too late to be stored. Its
 * client is not sent 481 (RFC 3261 12.2.2); the call is ended with a BYE.
 */
record UnknownDialogHandler(CallContext context, SipService sip) {
    private static final SipResponse LOST = SipResponse.refusal(410, "the call was lost in a restart");

    /** Above any CSeq that this server can have sent in the dialog. */
    private static final long LAST_SEQUENCE = 1L << 30;

    void handle(IncomingRequest incoming, SenderIdentity.InDialog sender) {
        SipRequest request = incoming.request();
        if (!context.identities().predatesStart(request.uri())) {
            incoming.respond(SipResponse.DOES_NOT_EXIST);
        } else if (request.is("BYE")) {
            incoming.respond(SipResponse.OK);
        } else {
            incoming.respond(LOST);
            // An unanswered BYE is retransmitted, so send it only to the address of a known client or peer.
            flowsOf(request).filter(sender::isAt).findFirst().ifPresent(flow -> {
                context.loop().faults().refused(CallFaults.NOT_STORED);
                sip.send(Dialog.answering(incoming).at(LAST_SEQUENCE).request("BYE"), flow);
            });
        }
    }

    /** Where the user in From is logged on, and where the peers are. */
    private Stream<SipFlow> flowsOf(SipRequest request) {
        Site site = context.site();
        List<RegistrationBinding> bindings = request.uriIn("From")
                .flatMap(site::userWithIdentity)
                .flatMap(user -> context.optionalServices().registrations().map(known -> known.of(user.id())))
                .orElse(List.of());
        return Stream.concat(
                bindings.stream().map(RegistrationBinding::flow),
                site.peers().stream().map(peer -> SipFlow.to(peer.address())));
    }
}
