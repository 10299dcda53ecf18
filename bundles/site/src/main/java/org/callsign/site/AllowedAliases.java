package org.callsign.site;

import java.util.Set;
import org.callsign.api.AliasId;

/** Which aliases the holder of an alias may call and be called from. An empty set restricts nothing. */
public record AllowedAliases(Set<AliasId> toCall, Set<AliasId> toBeCalledFrom) {
    public static final AllowedAliases ANY = new AllowedAliases(Set.of(), Set.of());

    /** Else 403/171. */
    public boolean mayCall(AliasId called) {
        return toCall.isEmpty() || toCall.contains(called);
    }

    /** Else 403/172. */
    public boolean mayBeCalledFrom(AliasId calling) {
        return toBeCalledFrom.isEmpty() || toBeCalledFrom.contains(calling);
    }
}
