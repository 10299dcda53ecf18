package org.callsign.codec.internal.xml;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElementWrapper;
import jakarta.xml.bind.annotation.XmlType;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.codec.SimpleFilter.Item;
import org.callsign.codec.internal.BodyLimits;
import org.callsign.codec.internal.SimpleValues;
import org.jspecify.annotations.Nullable;

/**
 * A filter set (RFC 4661). As XPath, the expressions of TS 24.379 9.3.2.2 would select nothing, so they are
 * recognised by their local names. One that is not recognised restricts nothing.
 */
@XmlType(propOrder = {"bindings", "filters"})
final class FilterXml implements XmlPartBinding.Document {
    private static final XmlNamespaces NAMESPACES = XmlNamespaces.of("urn:ietf:params:xml:ns:simple-filter");
    private static final String ROOT = "//pidf:presence/pidf:";

    /** The ID runs to the last quote, so it may hold quotes of both kinds. */
    private static final Pattern TUPLE = Pattern.compile("tuple\\s*+\\[\\s*+@\\s*+(?:[\\w.-]++:)?id\\s*+=\\s*+[\"']");

    private static final Pattern PREDICATE = Pattern.compile("\\[[^\\[\\]]*+]");
    private static final Pattern LITERAL = Pattern.compile("\"[^\"]*+\"|'[^']*+'");
    private static final Pattern NOT_A_NAME = Pattern.compile("\\W++");

    @XmlElementWrapper(name = "ns-bindings")
    @XmlElement(name = "ns-binding")
    List<PrefixXml> bindings = new ArrayList<>();

    @XmlElement(name = "filter")
    List<OneFilterXml> filters = new ArrayList<>();

    static FilterXml of(SimpleFilter value) {
        List<String> includes = new ArrayList<>();
        value.tupleId().ifPresent(id -> {
            char quote = id.indexOf('"') < 0 ? '"' : '\'';
            includes.add(ROOT + "tuple[@id=" + quote + id + quote + "]");
        });
        value.items().stream().sorted().forEach(item -> includes.add(ROOT + path(item)));
        OneFilterXml filter = new OneFilterXml();
        filter.id = "f1";
        filter.includes = includes.isEmpty() ? null : includes;
        XmlNamespaces presence = PresenceXml.namespacesOf(value.kind());
        FilterXml xml = new FilterXml();
        xml.bindings = List.of(
                PrefixXml.of("pidf", presence.namespace()),
                PrefixXml.of(presence.prefix(), presence.extensionNamespace()));
        xml.filters.add(filter);
        return xml;
    }

    private static String path(Item item) {
        return switch (item) {
            case GROUP_STATUS -> "groupStatus/@pidf:ModifiedBy";
            case BROADCAST_ALIAS -> "additionalData/@pidf:groupBroadcastAlias";
            case REGROUP_ALIAS -> "additionalData/@pidf:groupRegroupAlias";
            case CALL_ONGOING -> "additionalData/@pidf:groupCallOngoing";
            case AFFILIATED_USERS -> "tuple/pidf:status/pidf:affiliation/@pidf:client [@pidf:status=\"affiliated\"]";
        };
    }

    @Override
    public XmlNamespaces namespaces() {
        return NAMESPACES;
    }

    @Override
    public SimpleFilter toPart(XmlReader xml) {
        Set<String> tuples = new HashSet<>();
        Set<Item> items = EnumSet.noneOf(Item.class);
        for (OneFilterXml filter : filters) {
            for (String include : Objects.requireNonNullElse(filter.includes, List.<String>of())) {
                tupleId(include).ifPresentOrElse(tuples::add, () -> items.addAll(items(include)));
            }
        }
        BodyLimits.check("tuple in a filter", tuples.size(), 1);
        boolean alias = bindings.stream()
                .anyMatch(binding ->
                        SimpleValues.text(binding.urn).equals(Optional.of(PresenceXml.ALIAS.extensionNamespace())));
        return new SimpleFilter(
                alias ? Presence.Kind.ALIAS : Presence.Kind.AFFILIATION,
                tuples.stream().findFirst(),
                items);
    }

    private static Optional<String> tupleId(String expression) {
        Matcher start = TUPLE.matcher(expression);
        if (!start.find()) {
            return Optional.empty();
        }
        int end = expression.lastIndexOf(expression.charAt(start.end() - 1));
        if (end < start.end()) {
            throw new IllegalArgumentException("the tuple's ID lacks its closing quote");
        }
        return Optional.of(expression.substring(start.end(), end).strip());
    }

    /** Goes by the last name in the path. */
    private static Set<Item> items(String expression) {
        String unquoted = LITERAL.matcher(expression).replaceAll("");
        String path = NOT_A_NAME
                .matcher(PREDICATE.matcher(unquoted).replaceAll(""))
                .replaceAll(" ")
                .strip();
        return switch (path.substring(path.lastIndexOf(' ') + 1)) {
            case "groupStatus", "ModifiedBy" -> Set.of(Item.GROUP_STATUS);
            case "groupBroadcastAlias" -> Set.of(Item.BROADCAST_ALIAS);
            case "groupRegroupAlias" -> Set.of(Item.REGROUP_ALIAS);
            case "groupCallOngoing" -> Set.of(Item.CALL_ONGOING);
            case "additionalData" -> Set.of(Item.BROADCAST_ALIAS, Item.REGROUP_ALIAS, Item.CALL_ONGOING);
            case "tuple", "affiliation", "client" -> Set.of(Item.AFFILIATED_USERS);
            case "presence" -> EnumSet.allOf(Item.class);
            default -> Set.of();
        };
    }

    static final class PrefixXml {
        @XmlAttribute
        @Nullable
        String prefix;

        @XmlAttribute
        @Nullable
        String urn;

        static PrefixXml of(String prefix, String urn) {
            PrefixXml xml = new PrefixXml();
            xml.prefix = prefix;
            xml.urn = urn;
            return xml;
        }
    }

    static final class OneFilterXml {
        @XmlAttribute
        @Nullable
        String id;

        @XmlElementWrapper(name = "what")
        @XmlElement(name = "include")
        @Nullable
        List<String> includes;
    }
}
