package org.callsign.site.internal.documents;

import java.util.List;
import org.callsign.site.internal.tree.SiteNode;

/** The {@code on-network} part of a service configuration (TS 24.484 8.4). */
record ServiceDocument(XmlElement onNetwork) {
    static final String NAMESPACE = "urn:3gpp:ns:mcpttServiceConfig:1.0";

    SiteNode.Mapping service() {
        ElementKeyMapping keys = new ElementKeyMapping(onNetwork, NAMESPACE)
                .texts(
                        "emergency-call/group-time-limit",
                        "private-call/hang-time",
                        "private-call/max-duration-with-floor-control",
                        "private-call/max-duration-without-floor-control",
                        "transmit-time/time-limit",
                        "floor-control-queue/depth",
                        "floor-control-queue/max-user-request-time",
                        "fc-timers-counters/T1-end-of-rtp-media",
                        "fc-timers-counters/T3-stop-talking-grace",
                        "fc-timers-counters/T7-floor-idle",
                        "fc-timers-counters/T8-floor-revoke",
                        "fc-timers-counters/T20-floor-granted",
                        "fc-timers-counters/C7-floor-idle",
                        "fc-timers-counters/C20-floor-granted",
                        "anyExt/max-simultaneous-authorizations")
                .text("num-levels-priority-hierarchy", "num-levels-priority-hierarchy", "4")
                .text("confidentiality-protection", "signalling-protection/confidentiality-protection", "true")
                .text("integrity-protection", "signalling-protection/integrity-protection", "true");
        for (String kind : List.of("emergency", "imminent-peril", "normal")) {
            String name = kind + "-resource-priority";
            keys.put(
                    name,
                    onNetwork
                            .first(NAMESPACE, name)
                            .map(priority -> priority.at(part(priority, "resource-priority-namespace") + "."
                                    + part(priority, "resource-priority-priority"))));
        }
        return keys.node();
    }

    List<SiteNode.Mapping> aliases() {
        return onNetwork.all(NAMESPACE, "anyExt/functional-alias-list/functional-alias-entry").stream()
                .map(alias -> new ElementKeyMapping(alias, NAMESPACE)
                        .text("id", "functional-alias", "")
                        .text("max-holders", "max-simultaneous-activations")
                        .text("take-over", "allow-takeover")
                        .list("users", "mcptt-user-list/entry/uri-entry")
                        .texts("anyExt/functional-alias-priority")
                        .node())
                .toList();
    }

    private static String part(XmlElement priority, String name) {
        return priority.first(NAMESPACE, name).map(part -> part.text().value()).orElse("");
    }
}
