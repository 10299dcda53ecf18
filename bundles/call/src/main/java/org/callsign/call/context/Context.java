package org.callsign.call.context;

import static org.callsign.call.context.Refusal.present;
import static org.callsign.call.context.Refusal.require;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.callsign.call.keep.Keeper;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.CallFaults;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Leg;
import org.callsign.call.leg.SessionIdentities;
import org.callsign.kernel.Loop;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.ports.alias.Aliases;
import org.callsign.ports.media.Media;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.Response;
import org.callsign.site.Compatibility;
import org.callsign.site.Directory;
import org.callsign.site.Site;
import org.callsign.site.User;

/** What every call function has to hand. */
public record Context(
        Loop loop,
        Directory directory,
        Policies policies,
        Media media,
        Keeper keeper,
        SessionIdentities identities,
        Neighbours neighbours,
        Routes routes) {
    public Site site() {
        return directory.site();
    }

    /** The procedure that answers an invitation. */
    public Procedure answering(Leg leg) {
        return new Procedure(loop, leg::refuse, leg::over);
    }

    /** The procedure that answers a message. */
    public Procedure answering(Consumer<Answer> reply) {
        return new Procedure(loop, refusal -> reply.accept(Answer.of(refusal)), () -> false);
    }

    /** The procedure that answers a modification of this leg. */
    public Procedure answering(Leg leg, Consumer<Answer> reply) {
        return new Procedure(loop, refusal -> reply.accept(Answer.of(refusal)), leg::over);
    }

    public Registrations registrations() throws Refusal {
        return running(neighbours.registrations(), "registration");
    }

    public Aliases aliases() throws Refusal {
        return running(neighbours.aliases(), "alias");
    }

    public ServedAffiliations servedAffiliations() throws Refusal {
        return running(neighbours.servedAffiliations(), "affiliation");
    }

    public OwnedAffiliations ownedAffiliations() throws Refusal {
        return running(neighbours.ownedAffiliations(), "affiliation");
    }

    /** The aliases that a user is known to hold. */
    public Set<AliasId> aliasesOf(UserId user) {
        return neighbours.aliases().map(aliases -> aliases.heldBy(user)).orElse(Set.of());
    }

    /** The offer, if it has a speech codec that a call can use. */
    public RemoteSdp speechOffer(Content content, List<String> preferredEncodings) throws Refusal {
        RemoteSdp offer = present(content.sdp(), Refusal.NO_CODEC);
        require(media().acceptable(offer.sdp(), preferredEncodings), Refusal.NO_CODEC);
        return offer;
    }

    /** A peer's participating function sees to its own clients' needs. */
    public Compatibility compatibilityOf(UserId user) {
        return site().user(user)
                .filter(entry -> site().peerServing(user.uri()).isEmpty())
                .map(User::compatibility)
                .orElse(Compatibility.STANDARD);
    }

    private <T> T running(Optional<T> port, String feature) throws Refusal {
        if (port.isEmpty()) {
            loop.faults().refused(CallFaults.stopped(feature));
            throw new Refusal(Response.unavailable("the " + feature + " function is stopped"));
        }
        return port.get();
    }
}
