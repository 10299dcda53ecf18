package org.callsign.site.internal.keys;

import java.util.Collection;
import java.util.List;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.site.Peer;
import org.callsign.site.internal.tree.Reading;

/** What an entry's references may name. */
record Scope(References<UserId> users, References<GroupId> groups, References<AliasId> aliases, Reading reading) {
    static Scope of(
            Collection<Uri> users, Collection<Uri> groups, Collection<Uri> aliases, List<Peer> peers, Reading reading) {
        return new Scope(
                new References<>("user", UserId::new, users, peers, reading),
                new References<>("group", GroupId::new, groups, peers, reading),
                new References<>("alias", AliasId::new, aliases, peers, reading),
                reading);
    }
}
