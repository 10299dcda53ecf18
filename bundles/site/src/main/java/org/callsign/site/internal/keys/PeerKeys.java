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
import org.callsign.site.internal.tree.At;
import org.callsign.site.internal.tree.Fields;
import org.callsign.site.internal.tree.Key;
import org.callsign.site.internal.tree.Node;
import org.callsign.site.internal.tree.Reading;
import org.callsign.site.internal.tree.Shape;
import org.callsign.site.internal.tree.Spelling;
import org.callsign.site.internal.tree.Types;

/** An entry of {@code peers}. */
final class PeerKeys {
    /** Stands in for a wrong value, so that what the peer serves is not reported as unknown too. */
    private static final Uri NO_PSI = Uri.of("sip:invalid");

    private static final Endpoint NO_ADDRESS = new Endpoint(Endpoint.Transport.UDP, "invalid", 0);

    static final Shape SHAPE = new Shape();
    private static final Key<Optional<Endpoint>> ADDRESS = SHAPE.optional(
            "address", Addresses.DESTINATION, "Where the peer receives SIP. Default: through sip.outbound-proxy.");
    private static final Key<Optional<Uri>> PARTICIPATING =
            SHAPE.required("participating", Types.URI, "The PSI of its participating function.");
    private static final Key<Optional<Uri>> CONTROLLING =
            SHAPE.required("controlling", Types.URI, "The PSI of its controlling function.");
    private static final Key<List<At<Uri>>> SERVES =
            SHAPE.list("serves", Types.URI, "Its users, groups and aliases; * stands for any text.");

    private PeerKeys() {}

    /** @param own this server's PSIs */
    static List<Peer> read(List<Fields> entries, List<Uri> own, Optional<Endpoint> outboundProxy, Reading reading) {
        Map<Object, Fields> claims = new HashMap<>();
        List<Peer> peers = new ArrayList<>();
        for (Fields entry : entries) {
            BiConsumer<Object, Node> claim = (value, node) -> {
                Fields first = claims.putIfAbsent(value, entry);
                if (first != null && !first.equals(entry)) {
                    reading.report(
                            node,
                            Spelling.quote(value) + " belongs to the peer at "
                                    + first.node().place() + " already");
                }
            };
            if (!entry.has(ADDRESS) && outboundProxy.isEmpty()) {
                reading.report(entry.node(), "missing key \"address\", which a peer needs without sip.outbound-proxy");
            }
            entry.get(ADDRESS).ifPresent(address -> claim.accept(address, entry.node(ADDRESS)));
            for (Key<Optional<Uri>> key : List.of(PARTICIPATING, CONTROLLING)) {
                entry.get(key).ifPresent(psi -> claim.accept(psi, entry.node(key)));
                entry.get(key)
                        .filter(own::contains)
                        .ifPresent(psi -> entry.report(key, Spelling.quote(psi) + " is this server's own PSI"));
            }
            List<At<Uri>> serves = entry.get(SERVES);
            serves.forEach(id -> claim.accept(id.value(), id.node()));
            Predicate<Uri> pattern = uri -> uri.canonical().contains("*");
            peers.add(new Peer(
                    entry.get(ADDRESS).or(() -> outboundProxy).orElse(NO_ADDRESS),
                    !entry.has(ADDRESS),
                    entry.get(PARTICIPATING).orElse(NO_PSI),
                    entry.get(CONTROLLING).orElse(NO_PSI),
                    Set.copyOf(
                            At.values(serves).stream().filter(pattern.negate()).toList()),
                    At.values(serves).stream().filter(pattern).toList()));
        }
        return peers;
    }
}
