package org.callsign.site.internal.keys;

import java.util.Collection;
import java.util.List;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.site.Peer;
import org.callsign.site.internal.tree.ReadContext;

/** What an entry's references may name. */
record ReferenceScope(
        ReferenceResolver<UserId> users,
        ReferenceResolver<GroupId> groups,
        ReferenceResolver<AliasId> aliases,
        ReadContext context) {
    static ReferenceScope of(
            Collection<Uri> users,
            Collection<Uri> groups,
            Collection<Uri> aliases,
            List<Peer> peers,
            ReadContext context) {
        return new ReferenceScope(
                new ReferenceResolver<>("user", UserId::new, users, peers, context),
                new ReferenceResolver<>("group", GroupId::new, groups, peers, context),
                new ReferenceResolver<>("alias", AliasId::new, aliases, peers, context),
                context);
    }
}
