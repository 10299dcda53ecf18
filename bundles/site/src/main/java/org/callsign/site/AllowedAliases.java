package org.callsign.site;

import java.util.Set;
import org.callsign.api.AliasId;

/** Which aliases the holder of an alias may call and be called from. An empty set restricts nothing. */
public record AllowedAliases(Set<AliasId> toCall, Set<AliasId> toBeCalledFrom) {
    public static final AllowedAliases ANY = new AllowedAliases(Set.of(), Set.of());

    /** Whether the holder may call this alias. If not, the call gets 403 with warning 171. */
    public boolean mayCall(AliasId called) {
        return toCall.isEmpty() || toCall.contains(called);
    }

    /** Whether the holder may be called from this alias. If not, the call gets 403 with warning 172. */
    public boolean mayBeCalledFrom(AliasId calling) {
        return toBeCalledFrom.isEmpty() || toBeCalledFrom.contains(calling);
    }
}
