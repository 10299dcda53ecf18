package org.callsign.ports.alias;

import java.util.List;
import org.callsign.api.UserId;

/** The outcome of resolving a functional alias. */
public sealed interface AliasResolutionResult {
    /** The holders, in order; none if nobody holds it, it does not exist or its owner does not answer. */
    record Holders(List<UserId> users) implements AliasResolutionResult {}

    /** The owner's policy denies the request. */
    record Denied() implements AliasResolutionResult {}
}
