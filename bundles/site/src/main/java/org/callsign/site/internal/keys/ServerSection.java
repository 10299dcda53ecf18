package org.callsign.site.internal.keys;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.callsign.site.Endpoint;
import org.callsign.site.TlsFiles;
import org.callsign.site.internal.tree.CheckedMapping;
import org.callsign.site.internal.tree.Durations;
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.MappingSchema;
import org.callsign.site.internal.tree.SchemaKey;
import org.callsign.site.internal.tree.ValueType;
import org.callsign.site.internal.tree.ValueTypes;

/**
 * A section of the site file that configures a bundle, under the PID {@code org.callsign.<name>}. To add a key, add a
 * line to {@link #ALL}; a test then fails until the schema and the manual have it too. Its value must be of a type that
 * Configuration Admin takes, or a list of text.
 */
final class ServerSection {
    private static final ValueType<Long> MILLIS = Durations.POSITIVE.map(Duration::toMillis);
    private static final ValueType<List<String>> LISTENERS = texts(AddressTypes.ENDPOINT)
            .refusing(List::isEmpty, "needs at least one address")
            .refusing(all -> Set.copyOf(all).size() < all.size(), "has the same address twice");
    private static final ValueType<List<String>> DIGESTS =
            texts(ValueTypes.oneOf(List.of("md5", "sha-256"))).refusing(List::isEmpty, "needs at least one algorithm");
    private static final ValueType<String> STORE_URL = ValueTypes.WORDS.refusing(
            url -> !url.startsWith("jdbc:postgresql:") && !url.startsWith("jdbc:sqlite:"),
            "must start with jdbc:postgresql: or jdbc:sqlite:");
    private static final ValueType<String> KEY_SET = ValueTypes.WORDS.refusing(
            place -> place.matches("(?i)(?!https)[a-z]+://.*"), "must be a file or an https URL");

    private static final Pattern WILDCARD = Pattern.compile("[\\[\\]0.:]+:\\d+");

    static final List<ServerSection> ALL = List.of(
            new ServerSection("sip", "Signalling.")
                    .list("listen", LISTENERS, "Where to receive SIP.", "udp:127.0.0.1:5060", "tcp:127.0.0.1:5060")
                    .list("trusted", texts(AddressTypes.RANGE), "SIP cores, as addresses or CIDR ranges.")
                    .optional("advertise", AddressTypes.HOST, "The host that others reach this server at, behind NAT.")
                    .optional(
                            "outbound-proxy",
                            AddressTypes.DESTINATION.map(Endpoint::toString),
                            "The SIP proxy through which peers without an address are reached.")
                    .publishedAs("outbound.proxy")
                    .optional(
                            "digest",
                            DIGESTS,
                            "The digest algorithms to offer, in order. Default: md5, or sha-256 to a user who has only that hash.")
                    .key(
                            "rate",
                            ValueTypes.atLeast(1),
                            "500",
                            "Requests a second from one address that is no core or peer.")
                    .key(
                            "connections",
                            ValueTypes.atLeast(1),
                            "10000",
                            "The most TCP and TLS connections from clients."),
            new ServerSection("tls", "This server's identity in TLS, as PEM files. Paths start at the home folder.")
                    .optional("certificate", ValueTypes.WORDS, "Its certificate, followed by any intermediate ones.")
                    .optional("key", ValueTypes.WORDS, "Its private key, in PKCS #8 without a passphrase.")
                    .optional("authorities", ValueTypes.WORDS, "The certificates of those who may certify peers."),
            new ServerSection("media", "Floor control and RTP.")
                    .key("address", AddressTypes.IP, "127.0.0.1", "The address to bind.")
                    .key("ports", AddressTypes.PORT_RANGE, "30000-39999", "The UDP ports to use.")
                    .optional("advertise", AddressTypes.IP, "The address to put in SDP, behind NAT.")
                    .optional(
                            "emergency-ports",
                            ValueTypes.atLeast(0),
                            "Ports kept back for emergency calls. Default: a tenth.")
                    .publishedAs("emergency.ports")
                    .key(
                            "own-process",
                            ValueTypes.BOOLEAN,
                            "true",
                            "Whether media run in a JVM of their own, which keeps the server's pauses from speech.")
                    .publishedAs("own.process"),
            new ServerSection("admin", "The console, the HTTP API, health and metrics.")
                    .key("listen", AddressTypes.SOCKET, "127.0.0.1:8080", "Where to serve HTTP.")
                    .key(
                            "tls",
                            ValueTypes.BOOLEAN,
                            "false",
                            "Whether to speak TLS, with the tls section's certificate.")
                    .optional("token", ValueTypes.WORDS, "The bearer token. Default: generated into data/admin.token."),
            new ServerSection("content", "An HTTP listener for clients, from which they fetch large rosters.")
                    .optional("listen", AddressTypes.SOCKET, "Where to serve HTTP. Default: nowhere.")
                    .key(
                            "tls",
                            ValueTypes.BOOLEAN,
                            "false",
                            "Whether to speak TLS, with the tls section's certificate.")
                    .optional("url", AddressTypes.HTTP_URL, "Where clients reach it. Default: made from listen."),
            new ServerSection("policy", "Policy bundles.")
                    .key("deadline", MILLIS, "100ms", "How long a policy may take to answer."),
            new ServerSection("store", "Where state is kept.")
                    .optional("url", STORE_URL, "A JDBC URL. Default: SQLite under data/.")
                    .optional("user", ValueTypes.WORDS, "The database user.")
                    .optional("password", ValueTypes.TEXT, "The database password.")
                    .key(
                            "when-lost",
                            ValueTypes.oneOf(List.of("auto", "serve", "fence")),
                            "auto",
                            "Without the database: serve from memory, fence (stop), or auto, which fences if there is a standby.")
                    .key(
                            "lease",
                            Durations.between("1s", "1h").map(Duration::toMillis),
                            "2s",
                            "How long a standby waits for a silent active node; 1s to 1h."),
            new ServerSection("tokens", "Service authorisation by access token.")
                    .optional("jwks", KEY_SET, "The identity server's keys: a file or an https URL.")
                    .optional("issuer", ValueTypes.WORDS, "What a token's iss must be.")
                    .optional("audience", ValueTypes.WORDS, "What a token's aud must include."));

    private final String name;
    private final String description;
    private final MappingSchema mappingSchema = new MappingSchema();
    private final List<Property> properties = new ArrayList<>();

    private ServerSection(String name, String description) {
        this.name = name;
        this.description = description;
    }

    String pid() {
        return "org.callsign." + name;
    }

    SchemaKey<CheckedMapping> addTo(MappingSchema site) {
        return site.section(name, mappingSchema, description);
    }

    Map<String, Object> read(CheckedMapping section) {
        Map<String, Object> values = new TreeMap<>();
        for (Property property : properties) {
            Object value = section.get(property.key());
            (value instanceof Optional<?> given ? given : Optional.of(value))
                    .ifPresent(present -> values.put(property.name(), present));
        }
        return values;
    }

    /** @param sections as the file has them, in the order of {@link #ALL} */
    static Optional<Endpoint> outboundProxy(List<CheckedMapping> sections) {
        Object given = sections.get(0).get(ALL.get(0).named("outbound.proxy"));
        return ((Optional<?>) given).map(address -> Endpoint.of(address.toString()));
    }

    /** Reports the problems that involve more than one key or section. */
    void check(CheckedMapping section, Map<String, Map<String, Object>> all) {
        Map<String, Object> own = all.getOrDefault(pid(), Map.of());
        Set<String> files = all.getOrDefault(TlsFiles.PID, Map.of()).keySet();
        if (Objects.equals(own.get("tls"), true) && !files.containsAll(Set.of("certificate", "key"))) {
            section.report(named("tls"), "needs a certificate and a key in the tls section");
        }
        if (name.equals("content")
                && !own.containsKey("url")
                && own.get("listen") instanceof String listen
                && WILDCARD.matcher(listen).matches()) {
            section.report(named("listen"), "is a wildcard, so url must say where clients reach it");
        }
    }

    private SchemaKey<?> named(String key) {
        return properties.stream()
                .filter(property -> property.name().equals(key))
                .findFirst()
                .orElseThrow()
                .key();
    }

    private ServerSection key(String key, ValueType<?> type, String absent, String about) {
        return with(mappingSchema.key(key, type, absent, about));
    }

    private ServerSection optional(String key, ValueType<?> type, String about) {
        return with(mappingSchema.optional(key, type, about));
    }

    private ServerSection list(String key, ValueType<List<String>> type, String about, String... absent) {
        String shown = absent.length == 0 ? "none" : String.join(" and ", absent);
        return with(mappingSchema.add(key, type, List.of(absent), about + " Default: " + shown + "."));
    }

    /** Gives the latest key's property another name than the key's. */
    private ServerSection publishedAs(String property) {
        SchemaKey<?> latest = properties.remove(properties.size() - 1).key();
        properties.add(new Property(property, latest));
        return this;
    }

    private ServerSection with(SchemaKey<?> key) {
        properties.add(new Property(key.name(), key));
        return this;
    }

    private static <T> ValueType<List<String>> texts(ValueType<T> item) {
        ValueType<List<Located<T>>> list = ValueTypes.listOf(item);
        return ValueType.of(list.schema(), (node, key, context) -> {
            int problems = context.problemCount();
            return list.read(node, key, context)
                    .filter(all -> context.problemCount() == problems)
                    .map(all ->
                            all.stream().map(each -> each.value().toString()).toList());
        });
    }

    private record Property(String name, SchemaKey<?> key) {}
}
