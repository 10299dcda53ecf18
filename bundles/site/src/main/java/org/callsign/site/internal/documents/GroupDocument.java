package org.callsign.site.internal.documents;

import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.SiteNode;

/** One {@code list-service} of a group document (TS 24.481 7.2). */
record GroupDocument(XmlElement group, ReadContext context) {
    static final String LIST_SERVICE = "urn:oma:xml:poc:list-service";
    static final String INFO = "urn:3gpp:ns:mcpttGroupInfo:1.0";

    private static final String EXTENSIONS = "urn:oma:xml:xdm:extensions";
    private static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.";
    private static final String MCPTT = ICSI + "mcptt";
    private static final String CONSTITUENTS = "constituent-MCPTT-group-IDs/constituent-MCPTT-group-ID";
    private static final String AFTER_TNG1 =
            "action-upon-expiration-of-timeout-for-acknowledgement-of-required-members";

    /** False for a group that lists its services and has no sign of MCPTT among them, such as an MCData group. */
    boolean isMcptt() {
        List<XmlElement> services = group.all(EXTENSIONS, "supported-services/service");
        // Every service is read, so that none of them counts as unknown.
        long mcptt = services.stream().filter(GroupDocument::isMcptt).count();
        return services.isEmpty() || mcptt > 0;
    }

    /**
     * The standard asks for both the ICSI and the speech, but either is enough unless the ICSI is another service's.
     */
    private static boolean isMcptt(XmlElement service) {
        String enabler = service.attribute("enabler")
                .map(text -> text.value().toLowerCase(Locale.ROOT).replace("%3a", ":"))
                .orElse("");
        boolean speech = Stream.concat(Stream.of(service), service.all(EXTENSIONS, "group-media").stream())
                        .mapToInt(parent -> parent.all(INFO, "mcptt-speech").size())
                        .sum()
                > 0;
        return enabler.equals(MCPTT) || (speech && !enabler.startsWith(ICSI));
    }

    SiteNode.Mapping entry() {
        boolean prearranged = group.first(INFO, "on-network-invite-members")
                .filter(invite -> invite.isTrue(context))
                .isPresent();
        boolean proceed = group.first(INFO, "on-network-" + AFTER_TNG1)
                .filter(action -> action.text().value().equals("proceed"))
                .isPresent();
        ElementKeyMapping keys = new ElementKeyMapping(group, INFO)
                .put("id", group.attribute("uri").orElse(group.at("")))
                .put(
                        "display-name",
                        group.first(LIST_SERVICE, "display-name")
                                .map(XmlElement::text)
                                .filter(name -> !name.value().isEmpty()))
                .put("type", group.at(prearranged ? "prearranged" : "chat"))
                .put(AFTER_TNG1, group.at(proceed ? "proceed" : "abandon"))
                .flags("on-network-disabled")
                .texts(
                        "preconfigured-group-use-only",
                        "on-network-max-participant-count",
                        "on-network-minimum-number-to-start",
                        "on-network-minimum-number-of-affiliated-members",
                        "on-network-timeout-for-acknowledgement-of-required-members",
                        "on-network-hang-timer",
                        "on-network-maximum-duration",
                        "on-network-group-priority",
                        "mcptt-on-network-audio-cut-in",
                        "multi-talker-control")
                .text("protect-media", "protect-media", "true")
                .text("protect-floor-control-signalling", "protect-floor-control-signalling", "true")
                .put(
                        "preferred-voice-encodings",
                        group.all(INFO, "preferred-voice-encodings/encoding").stream()
                                .flatMap(encoding -> encoding.attribute("name").stream())
                                .toList())
                .list("forbidden-deaffiliation-fas", "forbidden-deaffiliation-FAs/entry/uri-entry")
                .list("forbidden-deaffiliation-if-last-fas", "forbidden-deaffiliation-if-last-FAs/entry/uri-entry");
        return group.first(INFO, "on-network-temporary").isPresent() ? temporary(keys) : withMembers(keys);
    }

    /** The temporary groups that this group says it is regrouped into. */
    List<SiteNode.Mapping> regroupedInto() {
        return group.all(INFO, "on-network-regrouped").stream()
                .map(regrouped -> new ElementKeyMapping(regrouped, INFO)
                        .put(
                                "id",
                                regrouped.attribute("temporary-MCPTT-group-ID").orElse(regrouped.at("")))
                        .put("constituents", constituents(regrouped, List.of()))
                        .texts("on-network-group-priority", "protect-media", "protect-floor-control-signalling")
                        .node())
                .toList();
    }

    /** Without rules of its own, a temporary group leaves permissions to its constituents. */
    private SiteNode.Mapping temporary(ElementKeyMapping keys) {
        List<SiteNode.Text> listed = group.all(LIST_SERVICE, "list/entry").stream()
                .map(GroupDocument::id)
                .toList();
        keys.put(
                "constituents",
                constituents(group.first(INFO, "on-network-temporary").orElseThrow(), listed));
        if (group.first(ElementKeyMapping.COMMON_POLICY, "ruleset").isPresent()) {
            keys.words("deny", new GroupRules(group, Set.of(), context).withheld());
        }
        return keys.node();
    }

    private static SiteNode constituents(XmlElement parent, List<SiteNode.Text> otherwise) {
        List<SiteNode.Text> ids =
                parent.all(INFO, CONSTITUENTS).stream().map(XmlElement::text).toList();
        SiteNode place = parent.at("");
        return new SiteNode.Items(place.source(), place.line(), List.copyOf(ids.isEmpty() ? otherwise : ids));
    }

    private SiteNode.Mapping withMembers(ElementKeyMapping keys) {
        List<XmlElement> entries = group.all(LIST_SERVICE, "list/entry");
        Set<Uri> listed = entries.stream()
                .flatMap(entry -> Uri.parse(id(entry).value()).stream())
                .collect(toSet());
        GroupRules rules = new GroupRules(group, listed, context);
        List<SiteNode.Mapping> others = rules.named().entrySet().stream()
                .filter(user -> !listed.contains(user.getKey()))
                .map(user -> new ElementKeyMapping(group, INFO)
                        .put("id", user.getValue().node())
                        .words("allow", user.getValue().value())
                        .node())
                .toList();
        return keys.words("deny", rules.withheld())
                .put(
                        "members",
                        entries.stream().map(entry -> member(entry, rules)).toList())
                .put("non-members", others)
                .node();
    }

    private static SiteNode.Mapping member(XmlElement entry, GroupRules rules) {
        return new ElementKeyMapping(entry, INFO)
                .put("id", id(entry))
                .text("priority", "user-priority")
                .texts("participant-type")
                .flags("on-network-required", "on-network-recvonly", "on-network-affiliation-to-group-required")
                .words(
                        "allow",
                        Uri.parse(id(entry).value())
                                .map(rules.named()::get)
                                .map(Located::value)
                                .orElse(Set.of()))
                .node();
    }

    private static SiteNode.Text id(XmlElement entry) {
        return entry.attribute("uri").orElse(entry.at(""));
    }
}
