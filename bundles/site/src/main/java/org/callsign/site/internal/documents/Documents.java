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
import org.callsign.site.internal.keys.Parts;
import org.callsign.site.internal.tree.Node;
import org.callsign.site.internal.tree.Reading;
import org.callsign.site.internal.tree.Spelling;

/** Gathers the documents of a home folder as entries of the site. */
public final class Documents {
    private static final Map<String, String> ROOTS = Map.of(
            "group", GroupDocument.LIST_SERVICE,
            "mcptt-user-profile", UserProfile.NAMESPACE,
            "service-configuration-info", ServiceDocument.NAMESPACE);

    /** These are in TS 24.484 too, but say nothing to a server. */
    private static final Set<String> FOR_CLIENTS = Set.of("mcptt-UE-configuration", "mcptt-UE-initial-configuration");

    private final Reading reading;
    private final XmlTree xml = new XmlTree();
    private final List<UserProfile> profiles = new ArrayList<>();
    private final List<Node> groups = new ArrayList<>();
    private final List<Node.Mapping> regroupedInto = new ArrayList<>();
    private final List<Node> aliases = new ArrayList<>();
    private final List<Node> services = new ArrayList<>();

    public Documents(Reading reading) {
        this.reading = reading;
    }

    /** Reads one file; whatever is wrong with it is reported. */
    public void add(String file, Supplier<byte[]> bytes) {
        reading.attempt(() -> xml.parse(file, bytes.get())).ifPresent(this::add);
    }

    /** Everything read, under the keys of the site file. */
    public Parts parts() {
        Map<Object, UserProfile> active = new HashMap<>();
        profiles.forEach(
                profile -> active.merge(id(profile.entry()), profile, BinaryOperator.minBy(UserProfile.PREFERENCE)));
        // Two profiles that tie are both kept, and so are reported as duplicates.
        List<Node> users = new ArrayList<>();
        for (UserProfile profile : profiles) {
            UserProfile preferred = requireNonNull(active.get(id(profile.entry())));
            if (UserProfile.PREFERENCE.compare(profile, preferred) == 0) {
                users.add(profile.entry());
            } else {
                reading.warn(
                        profile.entry(),
                        "left out, because this user's profile at "
                                + preferred.entry().place() + " is in force");
            }
        }
        List<Node> all = new ArrayList<>(groups);
        Set<Object> described = new HashSet<>(groups.stream().map(Documents::id).toList());
        for (Node temporary : regroupedInto) {
            if (described.add(id(temporary))) {
                all.add(temporary);
            }
        }
        return new Parts(users, all, List.copyOf(aliases), List.copyOf(services));
    }

    private void add(Element root) {
        String namespace = ROOTS.get(root.name());
        if (namespace == null) {
            if (FOR_CLIENTS.contains(root.name())) {
                reading.warn(root.text(), "left out, because a UE configuration says nothing to a server");
            } else {
                reading.report(
                        root.text(),
                        "expected a group document, a user profile or a service configuration, but found "
                                + Spelling.quote(root.name()));
            }
        } else if (!namespace.equals(root.namespace())) {
            reading.report(
                    root.text(),
                    root.name() + ": expected the namespace " + namespace + ", but found "
                            + Spelling.quote(root.namespace()));
        } else if (namespace.equals(UserProfile.NAMESPACE)) {
            profiles.add(UserProfile.of(root, reading));
        } else if (namespace.equals(GroupDocument.LIST_SERVICE)) {
            required(root, "list-service").forEach(this::addGroup);
        } else {
            for (Element onNetwork : required(root, "service-configuration-params/on-network")) {
                ServiceDocument document = new ServiceDocument(onNetwork);
                services.add(document.service());
                aliases.addAll(document.aliases());
            }
        }
    }

    private void addGroup(Element group) {
        GroupDocument document = new GroupDocument(group, reading);
        if (document.isMcptt()) {
            groups.add(document.entry());
            regroupedInto.addAll(document.regroupedInto());
            group.unknown()
                    .filter(element -> element.attribute("must-understand")
                            .filter(must -> must.value().matches("true|1"))
                            .isPresent())
                    .forEach(element -> reading.report(
                            element.text(), element.name() + ": marked must-understand, but Callsign does not use it"));
        } else {
            reading.warn(group.text(), "left out, because this group's supported-services has no MCPTT service");
        }
    }

    private List<Element> required(Element root, String path) {
        List<Element> found = root.all(root.namespace(), path);
        if (found.isEmpty()) {
            reading.report(root.text(), "missing element " + Spelling.quote(path));
        }
        return found;
    }

    /** An entry's URI; or, if it has none, something that equals no other's. */
    private static Object id(Node entry) {
        return ((Node.Mapping) entry)
                .entries().stream()
                        .filter(key -> key.key().equals("id"))
                        .<Object>flatMap(key -> Uri.parse(((Node.Text) key.value()).value()).stream())
                        .findFirst()
                        .orElse(entry);
    }
}
