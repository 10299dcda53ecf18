package org.callsign.site.internal.keys;

import org.callsign.site.internal.tree.CheckedMapping;
import org.callsign.site.internal.tree.SchemaKey;

/** A site that demands protection which Callsign cannot give is refused, not served in the clear. */
final class UnsupportedProtectionCheck {
    private UnsupportedProtectionCheck() {}

    static void refuse(CheckedMapping entry, SchemaKey<Boolean> demand, String why) {
        if (entry.get(demand)) {
            String absent = entry.node(demand).source().document() ? " (in a document, absent means true)" : "";
            entry.report(demand, why + "; set this to false to do without" + absent);
        }
    }
}
