package org.callsign.admin.state;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.Identity;
import org.callsign.site.Site;

/** What a search looks at in an entry of the site. */
final class SearchableText {
    private SearchableText() {}

    static List<?> of(Identity id, Optional<String> displayName, Map<String, String> attributes) {
        List<Object> words = new ArrayList<>(attributes.values());
        words.add(id);
        displayName.ifPresent(words::add);
        return words;
    }

    /** The address of the peer to which an ID belongs. */
    static Optional<String> peer(Site site, Identity id) {
        return site.peerServing(id.uri()).map(peer -> peer.address().toString());
    }
}
