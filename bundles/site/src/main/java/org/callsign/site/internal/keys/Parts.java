package org.callsign.site.internal.keys;

import java.util.List;
import org.callsign.site.internal.tree.Node;

/** Entries from outside the site file, written in its keys. */
public record Parts(List<Node> users, List<Node> groups, List<Node> aliases, List<Node> services) {
    public static final Parts NONE = new Parts(List.of(), List.of(), List.of(), List.of());
}
