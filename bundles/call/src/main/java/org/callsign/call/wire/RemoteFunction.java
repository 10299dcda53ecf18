package org.callsign.call.wire;

import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Invitation;
import org.callsign.call.leg.Leg;
import org.callsign.ports.registration.Binding;
import org.callsign.sip.Feature;
import org.callsign.sip.Flow;
import org.callsign.sip.Mcptt;
import org.callsign.sip.Request;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/** A client, or a function of a peer, reached by SIP. */
public final class RemoteFunction implements CallFunction {
    private final Dialogs dialogs;
    private final Function<String, Request> addressed;
    private final Flow flow;
    private final Optional<UserId> client;
    private final Site site;

    private RemoteFunction(
            Dialogs dialogs, Site site, Function<String, Request> addressed, Flow flow, Optional<UserId> client) {
        this.dialogs = dialogs;
        this.site = site;
        this.addressed = addressed;
        this.flow = flow;
        this.client = client;
    }

    public static CallFunction client(Dialogs dialogs, Site site, Binding binding) {
        return new RemoteFunction(dialogs, site, binding::request, binding.flow(), Optional.of(binding.user()));
    }

    /** The function that has this PSI at a peer. */
    public static CallFunction at(Dialogs dialogs, Site site, Peer peer, Uri psi) {
        return new RemoteFunction(
                dialogs, site, method -> Request.of(method, psi), Flow.to(peer.address()), Optional.empty());
    }

    @Override
    public void invite(Invitation invitation, Leg leg) {
        boolean focus = invitation.focus().isPresent();
        Face face = new Face(ownPsi(focus), focus, client);
        Request request = invitation
                .rejoins()
                .map(identity -> Request.of("INVITE", identity))
                .orElseGet(() -> addressed.apply("INVITE"));
        Request invite = complete(request, face.psi(), invitation.content());
        new OutgoingLeg(dialogs, leg, face, invite, flow, invitation.focus()).open();
    }

    @Override
    public void message(Content content, Consumer<Answer> reply) {
        Uri psi = ownPsi(content.info().has(CALLING_GROUP_ID));
        dialogs.sip.send(complete(addressed.apply("MESSAGE"), psi, content), flow, dialogs.loop.reply(response -> {
            if (!response.provisional()) {
                reply.accept(Hop.answer(response, flow));
            }
        }));
    }

    /** A client only ever hears from its participating function. */
    private Uri ownPsi(boolean controlling) {
        return controlling && client.isEmpty() ? site.controlling() : site.participating();
    }

    private Request complete(Request request, Uri psi, Content content) {
        return dialogs.sip.originate(
                Feature.CALL,
                psi,
                request.plus(Mcptt.asserting(psi)).plus(content.headers()).with(content.body()));
    }
}
