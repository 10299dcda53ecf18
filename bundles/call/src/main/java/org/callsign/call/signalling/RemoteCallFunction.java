package org.callsign.call.signalling;

import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.leg.LegResponse;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/** A client, or a function of a peer, reached by SIP. */
public final class RemoteCallFunction implements CallFunction {
    private final CallDialogs dialogs;
    private final Function<String, SipRequest> addressed;
    private final SipFlow flow;
    private final Optional<UserId> client;
    private final Site site;

    private RemoteCallFunction(
            CallDialogs dialogs,
            Site site,
            Function<String, SipRequest> addressed,
            SipFlow flow,
            Optional<UserId> client) {
        this.dialogs = dialogs;
        this.site = site;
        this.addressed = addressed;
        this.flow = flow;
        this.client = client;
    }

    public static CallFunction client(CallDialogs dialogs, Site site, RegistrationBinding binding) {
        return new RemoteCallFunction(dialogs, site, binding::request, binding.flow(), Optional.of(binding.user()));
    }

    /** The function that has this PSI at a peer. */
    public static CallFunction at(CallDialogs dialogs, Site site, Peer peer, Uri psi) {
        return new RemoteCallFunction(
                dialogs, site, method -> SipRequest.of(method, psi), SipFlow.to(peer.address()), Optional.empty());
    }

    @Override
    public void invite(LegInvitation invitation, CallLeg leg) {
        boolean focus = invitation.focus().isPresent();
        LocalIdentity localIdentity = new LocalIdentity(ownPsi(focus), focus, client);
        SipRequest request = invitation
                .rejoins()
                .map(identity -> SipRequest.of("INVITE", identity))
                .orElseGet(() -> addressed.apply("INVITE"));
        SipRequest invite = complete(request, localIdentity.psi(), invitation.content());
        new OutgoingLeg(dialogs, leg, localIdentity, invite, flow, invitation.focus()).open();
    }

    @Override
    public void message(LegContent content, Consumer<LegResponse> reply) {
        Uri psi = ownPsi(content.info().has(CALLING_GROUP_ID));
        dialogs.sip.send(complete(addressed.apply("MESSAGE"), psi, content), flow, dialogs.loop.reply(response -> {
            if (!response.provisional()) {
                reply.accept(LegSipMapping.answer(response, flow));
            }
        }));
    }

    /** A client only ever hears from its participating function. */
    private Uri ownPsi(boolean controlling) {
        return controlling && client.isEmpty() ? site.controlling() : site.participating();
    }

    private SipRequest complete(SipRequest request, Uri psi, LegContent content) {
        return dialogs.sip.originate(
                SipFeature.CALL,
                psi,
                request.plus(McpttHeaders.asserting(psi))
                        .plus(content.headers())
                        .with(content.body()));
    }
}
