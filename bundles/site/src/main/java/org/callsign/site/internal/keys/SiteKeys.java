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
import org.callsign.site.internal.tree.CheckedMapping;
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.MappingSchema;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.SchemaKey;
import org.callsign.site.internal.tree.SiteNode;
import org.callsign.site.internal.tree.ValueTypes;

/** The top level of the site file. */
public final class SiteKeys {
    private static final MappingSchema PSI = new MappingSchema();
    private static final SchemaKey<Optional<Uri>> PARTICIPATING = PSI.optional(
            "participating",
            ValueTypes.URI,
            "Of the participating function. Default: sip:participating@ and the domain.");
    private static final SchemaKey<Optional<Uri>> CONTROLLING = PSI.optional(
            "controlling",
            ValueTypes.URI,
            "Of the controlling and non-controlling functions. Default: sip:controlling@ and the domain.");

    private static final MappingSchema SCHEMA = new MappingSchema();
    private static final SchemaKey<Optional<String>> DOMAIN =
            SCHEMA.required("domain", AddressTypes.HOST, "The server's SIP domain and digest realm.");
    private static final SchemaKey<CheckedMapping> PSIS =
            SCHEMA.section("psi", PSI, "The server's public service identities.");
    private static final List<SchemaKey<CheckedMapping>> SECTIONS =
            ServerSection.ALL.stream().map(section -> section.addTo(SCHEMA)).toList();
    private static final SchemaKey<CheckedMapping> SERVICE =
            SCHEMA.section("service", ServiceKeys.SCHEMA, "Timers, counters, priorities and limits for all calls.");
    private static final SchemaKey<List<Located<CheckedMapping>>> USERS =
            SCHEMA.list("users", UserKeys.SCHEMA, "The users.");
    private static final SchemaKey<List<Located<CheckedMapping>>> GROUPS =
            SCHEMA.list("groups", GroupKeys.SCHEMA, "The groups.");
    private static final SchemaKey<List<Located<CheckedMapping>>> ALIASES =
            SCHEMA.list("aliases", AliasKeys.SCHEMA, "The functional aliases.");
    private static final SchemaKey<List<Located<CheckedMapping>>> PEERS =
            SCHEMA.list("peers", PeerKeys.SCHEMA, "Other MCPTT servers.");

    private final ReadContext context;
    private final CheckedMapping file;
    private final ExternalEntries documents;

    public SiteKeys(SiteNode file, ExternalEntries documents, ReadContext context) {
        this.context = context;
        this.file = SCHEMA.read(file, "the file", context).orElseGet(() -> {
            context.finish();
            throw new IllegalStateException("a file that is not a mapping is a problem");
        });
        this.documents = documents;
    }

    /** The JSON Schema of the site file. */
    public static Map<String, Object> schema() {
        Map<String, Object> schema = SCHEMA.schema();
        schema.put("$schema", "http://json-schema.org/draft-07/schema#");
        schema.put("title", "Callsign site");
        return schema;
    }

    /** The site, which is whole only if no problem has been reported. */
    public Site site() {
        String domain = file.get(DOMAIN).orElse("invalid");
        String host = domain.contains(":") ? "[" + domain + "]" : domain;
        CheckedMapping psi = file.get(PSIS);
        Uri participating = psi.get(PARTICIPATING).orElse(Uri.of("sip:participating@" + host));
        Uri controlling = psi.get(CONTROLLING).orElse(Uri.of("sip:controlling@" + host));
        if (participating.equals(controlling)) {
            psi.report(psi.has(CONTROLLING) ? CONTROLLING : PARTICIPATING, "the two PSIs must differ");
        }
        List<Peer> peers = PeerKeys.read(
                Located.values(file.get(PEERS)),
                List.of(participating, controlling),
                ServerSection.outboundProxy(SECTIONS.stream().map(file::get).toList()),
                context);

        SiteEntries entries = new SiteEntries(context);
        entries.reserve(participating, "the participating function", psi.node(PARTICIPATING));
        entries.reserve(controlling, "the controlling function", psi.node(CONTROLLING));
        Map<Uri, CheckedMapping> users =
                entries.collect("a user", listed(documents.users(), UserKeys.SCHEMA, USERS), UserKeys.ID);
        Map<Uri, CheckedMapping> groups =
                entries.collect("a group", listed(documents.groups(), GroupKeys.SCHEMA, GROUPS), GroupKeys.ID);
        Map<Uri, CheckedMapping> aliases =
                entries.collect("an alias", listed(documents.aliases(), AliasKeys.SCHEMA, ALIASES), AliasKeys.ID);
        ReferenceScope scope = ReferenceScope.of(users.keySet(), groups.keySet(), aliases.keySet(), peers, context);

        CheckedMapping service = service();
        UserKeys user = new UserKeys(scope, service.get(ServiceKeys.AUTHORIZATIONS));
        return new Site(
                host,
                participating,
                controlling,
                ServiceKeys.read(service),
                users.entrySet().stream()
                        .map(each -> user.read(each.getKey(), each.getValue()))
                        .toList(),
                GroupListReader.read(List.of(), groups, scope),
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
    public static Site withGroups(Site site, SiteNode part, ReadContext context) {
        SiteEntries entries = new SiteEntries(context);
        SiteNode nowhere = new SiteNode.Nothing(part.source(), 0);
        Stream.of(site.participating(), site.controlling()).forEach(psi -> entries.reserve(psi, "a function", nowhere));
        List<Uri> users = site.users().stream().map(user -> user.id().uri()).toList();
        List<Uri> groups = new ArrayList<>(
                site.groups().stream().map(group -> group.id().uri()).toList());
        List<Uri> aliases =
                site.aliases().stream().map(alias -> alias.id().uri()).toList();
        users.forEach(id -> entries.reserve(id, "a user", nowhere));
        groups.forEach(id -> entries.reserve(id, "a group", nowhere));
        aliases.forEach(id -> entries.reserve(id, "an alias", nowhere));
        List<Located<CheckedMapping>> listed = ValueTypes.listOf(GroupKeys.SCHEMA)
                .read(part, "the file", context)
                .orElse(List.of());
        Map<Uri, CheckedMapping> added = entries.collect("a group", Located.values(listed), GroupKeys.ID);
        groups.addAll(added.keySet());
        ReferenceScope scope = ReferenceScope.of(users, groups, aliases, site.peers(), context);
        return new Site(
                site.domain(),
                site.participating(),
                site.controlling(),
                site.service(),
                site.users(),
                GroupListReader.read(site.groups(), added, scope),
                site.aliases(),
                site.peers());
    }

    private List<CheckedMapping> listed(
            List<SiteNode> inDocuments, MappingSchema mappingSchema, SchemaKey<List<Located<CheckedMapping>>> inFile) {
        return Stream.concat(translated(inDocuments, mappingSchema), Located.values(file.get(inFile)).stream())
                .toList();
    }

    private Stream<CheckedMapping> translated(List<SiteNode> entries, MappingSchema mappingSchema) {
        return entries.stream().flatMap(entry -> mappingSchema.read(entry, "the document", context).stream());
    }

    private CheckedMapping service() {
        List<CheckedMapping> configured =
                translated(documents.services(), ServiceKeys.SCHEMA).toList();
        configured.stream()
                .skip(1)
                .forEach(second -> context.report(
                        second.node(),
                        "a second service configuration; the first is at "
                                + configured.get(0).node().place()));
        return configured.isEmpty() ? file.get(SERVICE) : file.get(SERVICE).over(configured.get(0));
    }
}
