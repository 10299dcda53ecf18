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
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.SpellingSuggestions;

/** Turns a URI that names a user, group or alias into the one ID that the whole site shares, or reports it. */
final class ReferenceResolver<I extends Identity> {
    /** Each suggestion searches every ID. */
    private static final int MAX_SUGGESTIONS = 20;

    private final String kind;
    private final Function<Uri, I> identity;
    private final List<Peer> peers;
    private final ReadContext context;
    private final Map<Uri, I> known = new LinkedHashMap<>();

    ReferenceResolver(
            String kind, Function<Uri, I> identity, Collection<Uri> defined, List<Peer> peers, ReadContext context) {
        this.kind = kind;
        this.identity = identity;
        this.peers = peers;
        this.context = context;
        defined.forEach(uri -> known.put(uri, identity.apply(uri)));
    }

    /** The ID of an entry. */
    I of(Uri uri) {
        return requireNonNull(known.get(uri));
    }

    /** A document may name anyone: it is written for a whole organisation, of which this server may know a part. */
    I resolve(Located<Uri> reference) {
        return reference.node().source().document() && !known.containsKey(reference.value())
                ? identity.apply(reference.value())
                : require(reference);
    }

    I require(Located<Uri> reference) {
        Uri uri = reference.value();
        I id = known.get(uri);
        if (id != null) {
            return id;
        }
        if (peers.stream().noneMatch(peer -> peer.serves(uri))) {
            String hint = context.problemCount() < MAX_SUGGESTIONS
                    ? SpellingSuggestions.suggest(
                            uri.toString(),
                            known.keySet().stream().map(Uri::toString).toList())
                    : "";
            context.report(
                    reference.node(),
                    "unknown " + kind + " " + SpellingSuggestions.quote(uri)
                            + (hint.isEmpty() ? ": it has no entry, and no peer serves it" : hint));
        }
        return identity.apply(uri);
    }

    /** The IDs in a list, in its order. */
    Set<I> resolve(List<Located<Uri>> references) {
        if (references.isEmpty()) {
            return Set.of();
        }
        Set<I> ids = new LinkedHashSet<>();
        for (Located<Uri> reference : references) {
            if (!ids.add(resolve(reference))) {
                repeated(reference);
            }
        }
        return Collections.unmodifiableSet(ids);
    }

    void repeated(Located<Uri> reference) {
        context.report(
                reference.node(),
                "duplicate " + kind + " " + SpellingSuggestions.quote(reference.value()) + " in this list");
    }
}
