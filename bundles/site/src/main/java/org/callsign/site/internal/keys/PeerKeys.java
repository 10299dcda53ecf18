package org.callsign.site.internal.keys;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.callsign.api.Uri;
import org.callsign.site.Endpoint;
import org.callsign.site.Peer;
import org.callsign.site.internal.tree.CheckedMapping;
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.MappingSchema;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.SchemaKey;
import org.callsign.site.internal.tree.SiteNode;
import org.callsign.site.internal.tree.SpellingSuggestions;
import org.callsign.site.internal.tree.ValueTypes;

/** An entry of {@code peers}. */
final class PeerKeys {
    /** Replaces an invalid value, so that the IDs which the peer serves are not also reported as unknown. */
    private static final Uri NO_PSI = Uri.of("sip:invalid");

    private static final Endpoint NO_ADDRESS = new Endpoint(Endpoint.Transport.UDP, "invalid", 0);

    static final MappingSchema SCHEMA = new MappingSchema();
    private static final SchemaKey<Optional<Endpoint>> ADDRESS = SCHEMA.optional(
            "address", AddressTypes.DESTINATION, "Where the peer receives SIP. Default: through sip.outbound-proxy.");
    private static final SchemaKey<Optional<Uri>> PARTICIPATING =
            SCHEMA.required("participating", ValueTypes.URI, "The PSI of its participating function.");
    private static final SchemaKey<Optional<Uri>> CONTROLLING =
            SCHEMA.required("controlling", ValueTypes.URI, "The PSI of its controlling function.");
    private static final SchemaKey<List<Located<Uri>>> SERVES =
            SCHEMA.list("serves", ValueTypes.URI, "Its users, groups and aliases; * stands for any text.");

    private PeerKeys() {}

    /** @param own this server's PSIs */
    static List<Peer> read(
            List<CheckedMapping> entries, List<Uri> own, Optional<Endpoint> outboundProxy, ReadContext context) {
        Map<Object, CheckedMapping> owners = new HashMap<>();
        List<Peer> peers = new ArrayList<>();
        for (CheckedMapping entry : entries) {
            BiConsumer<Object, SiteNode> assignToPeer = (value, node) -> {
                CheckedMapping first = owners.putIfAbsent(value, entry);
                if (first != null && !first.equals(entry)) {
                    context.report(
                            node,
                            SpellingSuggestions.quote(value) + " belongs to the peer at "
                                    + first.node().place() + " already");
                }
            };
            if (!entry.has(ADDRESS) && outboundProxy.isEmpty()) {
                context.report(entry.node(), "missing key \"address\", which a peer needs without sip.outbound-proxy");
            }
            entry.get(ADDRESS).ifPresent(address -> assignToPeer.accept(address, entry.node(ADDRESS)));
            for (SchemaKey<Optional<Uri>> key : List.of(PARTICIPATING, CONTROLLING)) {
                entry.get(key).ifPresent(psi -> assignToPeer.accept(psi, entry.node(key)));
                entry.get(key)
                        .filter(own::contains)
                        .ifPresent(
                                psi -> entry.report(key, SpellingSuggestions.quote(psi) + " is this server's own PSI"));
            }
            List<Located<Uri>> serves = entry.get(SERVES);
            serves.forEach(id -> assignToPeer.accept(id.value(), id.node()));
            Predicate<Uri> pattern = uri -> uri.canonical().contains("*");
            peers.add(new Peer(
                    entry.get(ADDRESS).or(() -> outboundProxy).orElse(NO_ADDRESS),
                    !entry.has(ADDRESS),
                    entry.get(PARTICIPATING).orElse(NO_PSI),
                    entry.get(CONTROLLING).orElse(NO_PSI),
                    Set.copyOf(Located.values(serves).stream()
                            .filter(pattern.negate())
                            .toList()),
                    Located.values(serves).stream().filter(pattern).toList()));
        }
        return peers;
    }
}
