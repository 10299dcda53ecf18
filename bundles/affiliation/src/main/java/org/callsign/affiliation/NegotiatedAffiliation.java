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
import org.callsign.events.EventFramework;
import org.callsign.events.PeerRequest;
import org.callsign.events.Requester;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** One user asks another to affiliate or de-affiliate (TS 24.379 9.2.2.2.8). No state changes here. */
record NegotiatedAffiliation(
        EventFramework events, AffiliationAccessCheck access, AffiliationOptionalServices optionalServices) {
    void recommend(IncomingRequest incoming, Requester requester, UserId user) {
        SipRequest request = incoming.request();
        AffiliationCommand command = request.part(AffiliationCommand.class).orElseThrow();
        List<GroupId> groups = Stream.concat(command.affiliate().stream(), command.deaffiliate().stream())
                .toList();
        access.authorise(Action.RECOMMEND, requester.user(), user, groups, events.check(answer -> {
            Body body = requester.onward(request);
            if (answer.success()) {
                PeerRequest.toServing("MESSAGE", user.uri(), events.site(), body)
                        .ifPresentOrElse(
                                onward -> onward.send(events, response -> incoming.respond(response.relayed())),
                                () -> deliver(incoming, user, body));
            } else {
                incoming.respond(answer);
            }
        }));
    }

    /** To each of the user's clients. One that takes it is enough for a 200. */
    private void deliver(IncomingRequest incoming, UserId user, Body body) {
        Optional<List<RegistrationBinding>> bindings =
                optionalServices.registrations().map(registrations -> registrations.of(user));
        if (bindings.filter(some -> !some.isEmpty()).isEmpty()) {
            incoming.respond(bindings.isPresent() ? SipResponse.of(404) : Requester.NO_REGISTRAR);
            return;
        }
        Uri psi = events.site().participating();
        Set<RegistrationBinding> unanswered = new HashSet<>(bindings.get());
        for (RegistrationBinding binding : bindings.get()) {
            SipRequest message = binding.request("MESSAGE")
                    .plus(McpttHeaders.asserting(psi))
                    .plus(McpttHeaders.ACCEPT_ICSI)
                    .with(body);
            events.sip()
                    .send(
                            events.sip().originate(SipFeature.AFFILIATION, psi, message),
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
