package org.callsign.registration;

import java.util.List;
import org.callsign.events.EventFramework;
import org.callsign.events.Lifetimes;
import org.callsign.kernel.PerKeySerialiser;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** REGISTER, from a client itself (RFC 3261 10.3) or from the core on its behalf (TS 24.379 7.3.2). */
record Registrar(
        EventFramework events,
        BindingStore bindings,
        UnboundRegistrations unbound,
        ServiceAuthorisation serviceAuthorisation) {
    void register(IncomingRequest incoming, SenderIdentity.Client sender, PerKeySerialiser.Turn turn) {
        SipRequest request = incoming.request();
        List<HeaderValue> contacts = request.headers().values("Contact");
        boolean all = contacts.stream().anyMatch(contact -> contact.value().equals("*"));
        if (all
                ? contacts.size() > 1 || !Lifetimes.isZero(request)
                : contacts.stream().anyMatch(one -> one.uri().isEmpty())) {
            incoming.respond(SipResponse.refusal(400, "malformed Contact"));
            return;
        }
        ClientRegister own = ClientRegister.of(request, sender);
        if (OriginatorLookup.isTooLong(own.client())) {
            incoming.respond(OriginatorLookup.ID_TOO_LONG);
            return;
        }
        serviceAuthorisation.check(
                sender.identity(),
                own.info(),
                turn,
                grant -> new RegisterAttempt(this, incoming, sender.identity(), own, grant).run(all, contacts));
    }
}
