package org.callsign.site.internal.documents;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.callsign.api.Uri;
import org.callsign.site.internal.keys.ExternalEntries;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.SiteNode;
import org.callsign.site.internal.tree.SpellingSuggestions;

/** Gathers the documents of a home folder as entries of the site. */
public final class SiteDocuments {
    private static final Map<String, String> ROOTS = Map.of(
            "group", GroupDocument.LIST_SERVICE,
            "mcptt-user-profile", UserProfile.NAMESPACE,
            "service-configuration-info", ServiceDocument.NAMESPACE);

    /** These are in TS 24.484 too, but say nothing to a server. */
    private static final Set<String> FOR_CLIENTS = Set.of("mcptt-UE-configuration", "mcptt-UE-initial-configuration");

    private final ReadContext context;
    private final XmlTree xml = new XmlTree();
    private final List<UserProfile> profiles = new ArrayList<>();
    private final List<SiteNode> groups = new ArrayList<>();
    private final List<SiteNode.Mapping> regroupedInto = new ArrayList<>();
    private final List<SiteNode> aliases = new ArrayList<>();
    private final List<SiteNode> services = new ArrayList<>();

    public SiteDocuments(ReadContext context) {
        this.context = context;
    }

    /** Reads one file; whatever is wrong with it is reported. */
    public void add(String file, Supplier<byte[]> bytes) {
        context.attempt(() -> xml.parse(file, bytes.get())).ifPresent(this::add);
    }

    /** Everything read, under the keys of the site file. */
    public ExternalEntries parts() {
        Map<Object, UserProfile> active = new HashMap<>();
        profiles.forEach(
                profile -> active.merge(id(profile.entry()), profile, BinaryOperator.minBy(UserProfile.PREFERENCE)));
        // Two profiles that tie are both kept, and so are reported as duplicates.
        List<SiteNode> users = new ArrayList<>();
        for (UserProfile profile : profiles) {
            UserProfile preferred = requireNonNull(active.get(id(profile.entry())));
            if (UserProfile.PREFERENCE.compare(profile, preferred) == 0) {
                users.add(profile.entry());
            } else {
                context.warn(
                        profile.entry(),
                        "left out, because this user's profile at "
                                + preferred.entry().place() + " is in force");
            }
        }
        List<SiteNode> all = new ArrayList<>(groups);
        Set<Object> described =
                new HashSet<>(groups.stream().map(SiteDocuments::id).toList());
        for (SiteNode temporary : regroupedInto) {
            if (described.add(id(temporary))) {
                all.add(temporary);
            }
        }
        return new ExternalEntries(users, all, List.copyOf(aliases), List.copyOf(services));
    }

    private void add(XmlElement root) {
        String namespace = ROOTS.get(root.name());
        if (namespace == null) {
            if (FOR_CLIENTS.contains(root.name())) {
                context.warn(root.text(), "left out, because a UE configuration says nothing to a server");
            } else {
                context.report(
                        root.text(),
                        "expected a group document, a user profile or a service configuration, but found "
                                + SpellingSuggestions.quote(root.name()));
            }
        } else if (!namespace.equals(root.namespace())) {
            context.report(
                    root.text(),
                    root.name() + ": expected the namespace " + namespace + ", but found "
                            + SpellingSuggestions.quote(root.namespace()));
        } else if (namespace.equals(UserProfile.NAMESPACE)) {
            profiles.add(UserProfile.of(root, context));
        } else if (namespace.equals(GroupDocument.LIST_SERVICE)) {
            required(root, "list-service").forEach(this::addGroup);
        } else {
            for (XmlElement onNetwork : required(root, "service-configuration-params/on-network")) {
                ServiceDocument document = new ServiceDocument(onNetwork);
                services.add(document.service());
                aliases.addAll(document.aliases());
            }
        }
    }

    private void addGroup(XmlElement group) {
        GroupDocument document = new GroupDocument(group, context);
        if (document.isMcptt()) {
            groups.add(document.entry());
            regroupedInto.addAll(document.regroupedInto());
            group.unknown()
                    .filter(element -> element.attribute("must-understand")
                            .filter(must -> must.value().matches("true|1"))
                            .isPresent())
                    .forEach(element -> context.report(
                            element.text(), element.name() + ": marked must-understand, but Callsign does not use it"));
        } else {
            context.warn(group.text(), "left out, because this group's supported-services has no MCPTT service");
        }
    }

    private List<XmlElement> required(XmlElement root, String path) {
        List<XmlElement> found = root.all(root.namespace(), path);
        if (found.isEmpty()) {
            context.report(root.text(), "missing element " + SpellingSuggestions.quote(path));
        }
        return found;
    }

    /** An entry's URI; or, if it has none, something that equals no other's. */
    private static Object id(SiteNode entry) {
        return ((SiteNode.Mapping) entry)
                .entries().stream()
                        .filter(key -> key.key().equals("id"))
                        .<Object>flatMap(key -> Uri.parse(((SiteNode.Text) key.value()).value()).stream())
                        .findFirst()
                        .orElse(entry);
    }
}
