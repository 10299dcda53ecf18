package org.callsign.site.internal.keys;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.site.internal.tree.At;
import org.callsign.site.internal.tree.Fields;
import org.callsign.site.internal.tree.Key;
import org.callsign.site.internal.tree.Node;
import org.callsign.site.internal.tree.Reading;
import org.callsign.site.internal.tree.Spelling;

/** The users, groups or aliases of all the files, by ID. An entry of the site file lies over a document's. */
final class Entries {
    private final Reading reading;
    private final Map<Uri, At<String>> kinds = new HashMap<>();

    Entries(Reading reading) {
        this.reading = reading;
    }

    /** Keeps an ID from any entry. */
    void reserve(Uri id, String kind, Node node) {
        kinds.put(id, new At<>(kind, node));
    }

    /** @param listed the documents' entries, and then the site file's */
    Map<Uri, Fields> collect(String kind, List<Fields> listed, Key<Optional<Uri>> key) {
        Map<Uri, Fields> entries = new LinkedHashMap<>();
        for (Fields entry : listed) {
            entry.get(key).ifPresent(id -> add(entries, id, entry, new At<>(kind, entry.node(key))));
        }
        return entries;
    }

    private void add(Map<Uri, Fields> entries, Uri id, Fields entry, At<String> here) {
        At<String> first = kinds.putIfAbsent(id, here);
        Fields earlier = entries.get(id);
        if (first == null) {
            entries.put(id, entry);
        } else if (earlier != null
                && first.node().source().document()
                && !here.node().source().document()) {
            entries.put(id, entry.over(earlier));
            kinds.put(id, here);
        } else {
            String place = first.node().line() > 0 ? " at " + first.node().place() : "";
            reading.report(
                    here.node(), "duplicate ID " + Spelling.quote(id) + ", which names " + first.value() + place);
        }
    }
}
