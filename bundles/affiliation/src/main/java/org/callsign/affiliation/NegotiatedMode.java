package org.callsign.affiliation;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.api.policy.AffiliationAccess.Action;
import org.callsign.codec.AffiliationCommand;
import org.callsign.codec.Body;
import org.callsign.events.Events;
import org.callsign.events.Requester;
import org.callsign.events.ToPeer;
import org.callsign.ports.registration.Binding;
import org.callsign.sip.Feature;
import org.callsign.sip.Incoming;
import org.callsign.sip.Mcptt;
import org.callsign.sip.Request;
import org.callsign.sip.Response;

/** One user asks another to affiliate or de-affiliate (TS 24.379 9.2.2.2.8). No state changes here. */
record NegotiatedMode(Events events, Access access, Neighbours neighbours) {
    void recommend(Incoming incoming, Requester requester, UserId user) {
        Request request = incoming.request();
        AffiliationCommand command = request.part(AffiliationCommand.class).orElseThrow();
        List<GroupId> groups = Stream.concat(command.affiliate().stream(), command.deaffiliate().stream())
                .toList();
        access.authorise(Action.RECOMMEND, requester.user(), user, groups, events.check(answer -> {
            Body body = requester.onward(request);
            if (answer.success()) {
                ToPeer.toServing("MESSAGE", user.uri(), events.site(), body)
                        .ifPresentOrElse(
                                onward -> onward.send(events, response -> incoming.respond(response.relayed())),
                                () -> deliver(incoming, user, body));
            } else {
                incoming.respond(answer);
            }
        }));
    }

    /** To each of the user's clients. One that takes it is enough for a 200. */
    private void deliver(Incoming incoming, UserId user, Body body) {
        Optional<List<Binding>> bindings = neighbours.registrations().map(registrations -> registrations.of(user));
        if (bindings.filter(some -> !some.isEmpty()).isEmpty()) {
            incoming.respond(bindings.isPresent() ? Response.of(404) : Requester.NO_REGISTRAR);
            return;
        }
        Uri psi = events.site().participating();
        Set<Binding> unanswered = new HashSet<>(bindings.get());
        for (Binding binding : bindings.get()) {
            Request message = binding.request("MESSAGE")
                    .plus(Mcptt.asserting(psi))
                    .plus(Mcptt.ACCEPT_ICSI)
                    .with(body);
            events.sip()
                    .send(
                            events.sip().originate(Feature.AFFILIATION, psi, message),
                            binding.flow(),
                            events.loop().reply(response -> {
                                if (!response.provisional()
                                        && unanswered.remove(binding)
                                        && (response.success() || unanswered.isEmpty())) {
                                    incoming.respond(response.relayed());
                                }
                            }));
        }
    }
}
