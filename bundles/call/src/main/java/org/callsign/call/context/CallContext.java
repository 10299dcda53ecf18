package org.callsign.call.context;

import static org.callsign.call.context.CallRefusedException.present;
import static org.callsign.call.context.CallRefusedException.require;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.callsign.call.leg.CallFaults;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.leg.SessionIdentities;
import org.callsign.call.persistence.CallStore;
import org.callsign.kernel.Loop;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.ports.alias.Aliases;
import org.callsign.ports.media.Media;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.SipResponse;
import org.callsign.site.Compatibility;
import org.callsign.site.Directory;
import org.callsign.site.Site;
import org.callsign.site.User;

/** The services that every call function uses. */
public record CallContext(
        Loop loop,
        Directory directory,
        Policies policies,
        Media media,
        CallStore callStore,
        SessionIdentities identities,
        CallOptionalServices optionalServices,
        CallFunctionLocator functions) {
    public Site site() {
        return directory.site();
    }

    /** The procedure that answers an invitation. */
    public CallProcedure answering(CallLeg leg) {
        return new CallProcedure(loop, leg::refuse, leg::over);
    }

    /** The procedure that answers a message. */
    public CallProcedure answering(Consumer<LegResponse> reply) {
        return new CallProcedure(loop, refusal -> reply.accept(LegResponse.of(refusal)), () -> false);
    }

    /** The procedure that answers a modification of this leg. */
    public CallProcedure answering(CallLeg leg, Consumer<LegResponse> reply) {
        return new CallProcedure(loop, refusal -> reply.accept(LegResponse.of(refusal)), leg::over);
    }

    public Registrations registrations() throws CallRefusedException {
        return running(optionalServices.registrations(), "registration");
    }

    public Aliases aliases() throws CallRefusedException {
        return running(optionalServices.aliases(), "alias");
    }

    public ServedAffiliations servedAffiliations() throws CallRefusedException {
        return running(optionalServices.servedAffiliations(), "affiliation");
    }

    public OwnedAffiliations ownedAffiliations() throws CallRefusedException {
        return running(optionalServices.ownedAffiliations(), "affiliation");
    }

    /** The aliases that a user is known to hold. */
    public Set<AliasId> aliasesOf(UserId user) {
        return optionalServices.aliases().map(aliases -> aliases.heldBy(user)).orElse(Set.of());
    }

    /** The offer, if it has a speech codec that a call can use. */
    public RemoteSdp speechOffer(LegContent content, List<String> preferredEncodings) throws CallRefusedException {
        RemoteSdp offer = present(content.sdp(), CallRefusedException.NO_CODEC);
        require(media().acceptable(offer.sdp(), preferredEncodings), CallRefusedException.NO_CODEC);
        return offer;
    }

    /** A user's compatibility mode. A peer's user is standard here, because the peer adapts messages for them. */
    public Compatibility compatibilityOf(UserId user) {
        return site().user(user)
                .filter(entry -> site().peerServing(user.uri()).isEmpty())
                .map(User::compatibility)
                .orElse(Compatibility.STANDARD);
    }

    private <T> T running(Optional<T> port, String feature) throws CallRefusedException {
        if (port.isEmpty()) {
            loop.faults().refused(CallFaults.stopped(feature));
            throw new CallRefusedException(SipResponse.unavailable("the " + feature + " function is stopped"));
        }
        return port.get();
    }
}
