package org.callsign.site.internal.keys;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.site.Peer;
import org.callsign.site.Site;
import org.callsign.site.internal.tree.At;
import org.callsign.site.internal.tree.Fields;
import org.callsign.site.internal.tree.Key;
import org.callsign.site.internal.tree.Node;
import org.callsign.site.internal.tree.Reading;
import org.callsign.site.internal.tree.Shape;
import org.callsign.site.internal.tree.Types;

/** The top level of the site file. */
public final class SiteKeys {
    private static final Shape PSI = new Shape();
    private static final Key<Optional<Uri>> PARTICIPATING = PSI.optional(
            "participating", Types.URI, "Of the participating function. Default: sip:participating@ and the domain.");
    private static final Key<Optional<Uri>> CONTROLLING = PSI.optional(
            "controlling",
            Types.URI,
            "Of the controlling and non-controlling functions. Default: sip:controlling@ and the domain.");

    private static final Shape SHAPE = new Shape();
    private static final Key<Optional<String>> DOMAIN =
            SHAPE.required("domain", Addresses.HOST, "The server's SIP domain and digest realm.");
    private static final Key<Fields> PSIS = SHAPE.section("psi", PSI, "The server's public service identities.");
    private static final List<Key<Fields>> SECTIONS =
            ServerSection.ALL.stream().map(section -> section.addTo(SHAPE)).toList();
    private static final Key<Fields> SERVICE =
            SHAPE.section("service", ServiceKeys.SHAPE, "Timers, counters, priorities and limits for all calls.");
    private static final Key<List<At<Fields>>> USERS = SHAPE.list("users", UserKeys.SHAPE, "The users.");
    private static final Key<List<At<Fields>>> GROUPS = SHAPE.list("groups", GroupKeys.SHAPE, "The groups.");
    private static final Key<List<At<Fields>>> ALIASES =
            SHAPE.list("aliases", AliasKeys.SHAPE, "The functional aliases.");
    private static final Key<List<At<Fields>>> PEERS = SHAPE.list("peers", PeerKeys.SHAPE, "Other MCPTT servers.");

    private final Reading reading;
    private final Fields file;
    private final Parts documents;

    public SiteKeys(Node file, Parts documents, Reading reading) {
        this.reading = reading;
        this.file = SHAPE.read(file, "the file", reading).orElseGet(() -> {
            reading.finish();
            throw new IllegalStateException("a file that is not a mapping is a problem");
        });
        this.documents = documents;
    }

    /** The JSON Schema of the site file. */
    public static Map<String, Object> schema() {
        Map<String, Object> schema = SHAPE.schema();
        schema.put("$schema", "http://json-schema.org/draft-07/schema#");
        schema.put("title", "Callsign site");
        return schema;
    }

    /** The site, which is whole only if no problem has been reported. */
    public Site site() {
        String domain = file.get(DOMAIN).orElse("invalid");
        String host = domain.contains(":") ? "[" + domain + "]" : domain;
        Fields psi = file.get(PSIS);
        Uri participating = psi.get(PARTICIPATING).orElse(Uri.of("sip:participating@" + host));
        Uri controlling = psi.get(CONTROLLING).orElse(Uri.of("sip:controlling@" + host));
        if (participating.equals(controlling)) {
            psi.report(psi.has(CONTROLLING) ? CONTROLLING : PARTICIPATING, "the two PSIs must differ");
        }
        List<Peer> peers = PeerKeys.read(
                At.values(file.get(PEERS)),
                List.of(participating, controlling),
                ServerSection.outboundProxy(SECTIONS.stream().map(file::get).toList()),
                reading);

        Entries entries = new Entries(reading);
        entries.reserve(participating, "the participating function", psi.node(PARTICIPATING));
        entries.reserve(controlling, "the controlling function", psi.node(CONTROLLING));
        Map<Uri, Fields> users =
                entries.collect("a user", listed(documents.users(), UserKeys.SHAPE, USERS), UserKeys.ID);
        Map<Uri, Fields> groups =
                entries.collect("a group", listed(documents.groups(), GroupKeys.SHAPE, GROUPS), GroupKeys.ID);
        Map<Uri, Fields> aliases =
                entries.collect("an alias", listed(documents.aliases(), AliasKeys.SHAPE, ALIASES), AliasKeys.ID);
        Scope scope = Scope.of(users.keySet(), groups.keySet(), aliases.keySet(), peers, reading);

        Fields service = service();
        UserKeys user = new UserKeys(scope, service.get(ServiceKeys.AUTHORIZATIONS));
        return new Site(
                host,
                participating,
                controlling,
                ServiceKeys.read(service),
                users.entrySet().stream()
                        .map(each -> user.read(each.getKey(), each.getValue()))
                        .toList(),
                Regrouping.read(List.of(), groups, scope),
                aliases.entrySet().stream()
                        .map(each -> AliasKeys.read(each.getKey(), each.getValue(), scope))
                        .toList(),
                peers);
    }

    /** The properties of each server section, by PID. */
    public Map<String, Map<String, Object>> sections() {
        Map<String, Map<String, Object>> sections = new LinkedHashMap<>();
        for (int i = 0; i < SECTIONS.size(); i++) {
            ServerSection section = ServerSection.ALL.get(i);
            sections.put(section.pid(), section.read(file.get(SECTIONS.get(i))));
        }
        for (int i = 0; i < SECTIONS.size(); i++) {
            ServerSection.ALL.get(i).check(file.get(SECTIONS.get(i)), sections);
        }
        return sections;
    }

    /** A site with the groups of one more file. */
    public static Site withGroups(Site site, Node part, Reading reading) {
        Entries entries = new Entries(reading);
        Node nowhere = new Node.Nothing(part.source(), 0);
        Stream.of(site.participating(), site.controlling()).forEach(psi -> entries.reserve(psi, "a function", nowhere));
        List<Uri> users = site.users().stream().map(user -> user.id().uri()).toList();
        List<Uri> groups = new ArrayList<>(
                site.groups().stream().map(group -> group.id().uri()).toList());
        List<Uri> aliases =
                site.aliases().stream().map(alias -> alias.id().uri()).toList();
        users.forEach(id -> entries.reserve(id, "a user", nowhere));
        groups.forEach(id -> entries.reserve(id, "a group", nowhere));
        aliases.forEach(id -> entries.reserve(id, "an alias", nowhere));
        List<At<Fields>> listed =
                Types.listOf(GroupKeys.SHAPE).read(part, "the file", reading).orElse(List.of());
        Map<Uri, Fields> added = entries.collect("a group", At.values(listed), GroupKeys.ID);
        groups.addAll(added.keySet());
        Scope scope = Scope.of(users, groups, aliases, site.peers(), reading);
        return new Site(
                site.domain(),
                site.participating(),
                site.controlling(),
                site.service(),
                site.users(),
                Regrouping.read(site.groups(), added, scope),
                site.aliases(),
                site.peers());
    }

    private List<Fields> listed(List<Node> inDocuments, Shape shape, Key<List<At<Fields>>> inFile) {
        return Stream.concat(translated(inDocuments, shape), At.values(file.get(inFile)).stream())
                .toList();
    }

    private Stream<Fields> translated(List<Node> entries, Shape shape) {
        return entries.stream().flatMap(entry -> shape.read(entry, "the document", reading).stream());
    }

    private Fields service() {
        List<Fields> configured =
                translated(documents.services(), ServiceKeys.SHAPE).toList();
        configured.stream()
                .skip(1)
                .forEach(second -> reading.report(
                        second.node(),
                        "a second service configuration; the first is at "
                                + configured.get(0).node().place()));
        return configured.isEmpty() ? file.get(SERVICE) : file.get(SERVICE).over(configured.get(0));
    }
}
