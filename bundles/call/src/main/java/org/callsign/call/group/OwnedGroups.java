package org.callsign.call.group;

import static org.callsign.call.context.CallRefusedException.require;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallProcedure;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.definition.GroupDefinition;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.sip.McpttWarning;
import org.callsign.site.Site;

/** The groups that this server owns: their definitions, and who is affiliated to them. */
record OwnedGroups(CallContext context) {
    /** A client that is being affiliated implicitly. */
    record AffiliatingClient(GroupId group, UserId user, ClientId client) {}

    /** The group's present definition; empty if the group is unknown or a peer owns it. */
    Optional<GroupDefinition> definition(GroupId group) {
        Site site = context.site();
        return GroupDefinition.inSite(site, group)
                .filter(known -> site.peerServing(group.uri()).isEmpty());
    }

    /** The preferred codecs. The standard checks the offer before it checks that the group exists. */
    List<String> encodings(GroupId group) {
        return definition(group)
                .map(known -> known.settings().preferredVoiceEncodings())
                .orElse(List.of());
    }

    List<UserId> affiliated(GroupId group) {
        return context.optionalServices()
                .ownedAffiliations()
                .map(owned -> owned.users(group))
                .orElse(List.of());
    }

    Set<ClientId> clients(GroupId group, UserId user) {
        return context.optionalServices()
                .ownedAffiliations()
                .map(owned -> owned.clients(group, user))
                .orElse(Set.of());
    }

    /** Implicit affiliation (TS 24.379 9.2.2.3.7). */
    void affiliate(CallProcedure procedure, AffiliatingClient client, boolean emergency, CallProcedure.Step next)
            throws CallRefusedException {
        OwnedAffiliations owned = context.ownedAffiliations();
        owned.affiliate(client.group(), client.user(), client.client(), emergency, procedure.await(affiliated -> {
            require(affiliated, 403, McpttWarning.NOT_AFFILIATED);
            next.run();
        }));
    }
}
