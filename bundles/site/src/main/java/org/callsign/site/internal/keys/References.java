package org.callsign.site.internal.keys;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.callsign.api.Identity;
import org.callsign.api.Uri;
import org.callsign.site.Peer;
import org.callsign.site.internal.tree.At;
import org.callsign.site.internal.tree.Reading;
import org.callsign.site.internal.tree.Spelling;

/** Turns a URI that names a user, group or alias into the one ID that the whole site shares, or reports it. */
final class References<I extends Identity> {
    /** Each suggestion searches every ID. */
    private static final int MAX_SUGGESTIONS = 20;

    private final String kind;
    private final Function<Uri, I> identity;
    private final List<Peer> peers;
    private final Reading reading;
    private final Map<Uri, I> known = new LinkedHashMap<>();

    References(String kind, Function<Uri, I> identity, Collection<Uri> defined, List<Peer> peers, Reading reading) {
        this.kind = kind;
        this.identity = identity;
        this.peers = peers;
        this.reading = reading;
        defined.forEach(uri -> known.put(uri, identity.apply(uri)));
    }

    /** The ID of an entry. */
    I of(Uri uri) {
        return requireNonNull(known.get(uri));
    }

    /** A document may name anyone: it is written for a whole organisation, of which this server may know a part. */
    I resolve(At<Uri> reference) {
        return reference.node().source().document() && !known.containsKey(reference.value())
                ? identity.apply(reference.value())
                : require(reference);
    }

    I require(At<Uri> reference) {
        Uri uri = reference.value();
        I id = known.get(uri);
        if (id != null) {
            return id;
        }
        if (peers.stream().noneMatch(peer -> peer.serves(uri))) {
            String hint = reading.problemCount() < MAX_SUGGESTIONS
                    ? Spelling.suggest(
                            uri.toString(),
                            known.keySet().stream().map(Uri::toString).toList())
                    : "";
            reading.report(
                    reference.node(),
                    "unknown " + kind + " " + Spelling.quote(uri)
                            + (hint.isEmpty() ? ": it has no entry, and no peer serves it" : hint));
        }
        return identity.apply(uri);
    }

    /** The IDs in a list, in its order. */
    Set<I> resolve(List<At<Uri>> references) {
        if (references.isEmpty()) {
            return Set.of();
        }
        Set<I> ids = new LinkedHashSet<>();
        for (At<Uri> reference : references) {
            if (!ids.add(resolve(reference))) {
                repeated(reference);
            }
        }
        return Collections.unmodifiableSet(ids);
    }

    void repeated(At<Uri> reference) {
        reading.report(
                reference.node(), "duplicate " + kind + " " + Spelling.quote(reference.value()) + " in this list");
    }
}
