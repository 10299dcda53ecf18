package org.callsign.registration;

import java.util.List;
import org.callsign.events.Events;
import org.callsign.events.Lifetimes;
import org.callsign.kernel.Turns;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Incoming;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Sender;

/** REGISTER, from a client itself (RFC 3261 10.3) or from the core on its behalf (TS 24.379 7.3.2). */
record Registrar(Events events, Bindings bindings, Unbound unbound, Authorisations authorisations) {
    void register(Incoming incoming, Sender.Client sender, Turns.Turn turn) {
        Request request = incoming.request();
        List<HeaderValue> contacts = request.headers().values("Contact");
        boolean all = contacts.stream().anyMatch(contact -> contact.value().equals("*"));
        if (all
                ? contacts.size() > 1 || !Lifetimes.isZero(request)
                : contacts.stream().anyMatch(one -> one.uri().isEmpty())) {
            incoming.respond(Response.refusal(400, "malformed Contact"));
            return;
        }
        ClientRegister own = ClientRegister.of(request, sender);
        if (Clients.isTooLong(own.client())) {
            incoming.respond(Clients.ID_TOO_LONG);
            return;
        }
        authorisations.check(
                sender.identity(),
                own.info(),
                turn,
                grant -> new RegisterAttempt(this, incoming, sender.identity(), own, grant).run(all, contacts));
    }
}
