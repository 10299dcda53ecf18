package org.callsign.site.internal.keys;

import java.util.List;
import org.callsign.site.internal.tree.SiteNode;

/** Entries from outside the site file, written in its keys. */
public record ExternalEntries(
        List<SiteNode> users, List<SiteNode> groups, List<SiteNode> aliases, List<SiteNode> services) {
    public static final ExternalEntries NONE = new ExternalEntries(List.of(), List.of(), List.of(), List.of());
}
