package org.callsign.site.internal.keys;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.site.internal.tree.CheckedMapping;
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.SchemaKey;
import org.callsign.site.internal.tree.SiteNode;
import org.callsign.site.internal.tree.SpellingSuggestions;

/**
 * The users, groups or aliases of all the files, by ID. An entry of the site file overrides a document's, key by key.
 */
final class SiteEntries {
    private final ReadContext context;
    private final Map<Uri, Located<String>> kinds = new HashMap<>();

    SiteEntries(ReadContext context) {
        this.context = context;
    }

    /** Reserves an ID, so that no entry may use it. */
    void reserve(Uri id, String kind, SiteNode node) {
        kinds.put(id, new Located<>(kind, node));
    }

    /** @param listed the documents' entries, and then the site file's */
    Map<Uri, CheckedMapping> collect(String kind, List<CheckedMapping> listed, SchemaKey<Optional<Uri>> key) {
        Map<Uri, CheckedMapping> entries = new LinkedHashMap<>();
        for (CheckedMapping entry : listed) {
            entry.get(key).ifPresent(id -> add(entries, id, entry, new Located<>(kind, entry.node(key))));
        }
        return entries;
    }

    private void add(Map<Uri, CheckedMapping> entries, Uri id, CheckedMapping entry, Located<String> here) {
        Located<String> first = kinds.putIfAbsent(id, here);
        CheckedMapping earlier = entries.get(id);
        if (first == null) {
            entries.put(id, entry);
        } else if (earlier != null
                && first.node().source().document()
                && !here.node().source().document()) {
            entries.put(id, entry.over(earlier));
            kinds.put(id, here);
        } else {
            String place = first.node().line() > 0 ? " at " + first.node().place() : "";
            context.report(
                    here.node(),
                    "duplicate ID " + SpellingSuggestions.quote(id) + ", which names " + first.value() + place);
        }
    }
}
