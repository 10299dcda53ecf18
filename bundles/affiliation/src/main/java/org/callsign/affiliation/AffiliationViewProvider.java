package org.callsign.affiliation;

import java.util.Set;
import java.util.stream.Collectors;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.api.view.AffiliationView;
import org.callsign.kernel.Loop;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The affiliations, for policies and other threads. */
@Component
public final class AffiliationViewProvider implements AffiliationView {
    private final Loop loop;
    private final ServedAffiliations served;
    private final OwnedAffiliations owned;

    @Activate
    public AffiliationViewProvider(
            @Reference Loop loop, @Reference ServedAffiliations served, @Reference OwnedAffiliations owned) {
        this.loop = loop;
        this.served = served;
        this.owned = owned;
    }

    @Override
    public Set<GroupId> groups(UserId user) {
        return loop.call(() -> served.of(user)).stream()
                .map(ServedAffiliations.Affiliated::group)
                .collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public Set<UserId> users(GroupId group) {
        return Set.copyOf(loop.call(() -> owned.users(group)));
    }
}
