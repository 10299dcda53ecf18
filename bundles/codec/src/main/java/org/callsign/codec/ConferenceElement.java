package org.callsign.codec;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.callsign.codec.internal.SimpleValues;

/**
 * An element of a conference document (RFC 4575) with all that it holds, so that it can be relayed.
 *
 * @param text its own text, without surrounding white space
 */
public record ConferenceElement(
        QName name, Map<QName, String> attributes, String text, List<ConferenceElement> children) {
    public static final String NAMESPACE = "urn:ietf:params:xml:ns:conference-info";

    /** TS 24.379 10.1.3.6. */
    public static final QName FUNCTIONAL_ALIAS = new QName("urn:3gpp:ns:mcpttConfInfo:1.0", "functional-alias");

    public static final QName ENTITY = new QName("entity");
    public static final QName STATE = new QName("state");

    /** The schema's order for the children of a conference, of a user and of an endpoint. Extensions come last. */
    private static final List<QName> ORDER = Stream.of(
                    "conference-description",
                    "host-info",
                    "conference-state",
                    "users",
                    "sidebars-by-ref",
                    "sidebars-by-val",
                    "display-text",
                    "associated-aors",
                    "roles",
                    "languages",
                    "cascaded-focus",
                    "endpoint",
                    "referred",
                    "status",
                    "joining-method",
                    "joining-info",
                    "disconnection-method",
                    "disconnection-info",
                    "media",
                    "call-info")
            .map(ConferenceElement::named)
            .toList();

    /** What tells an element from its siblings (RFC 4575 4.5). */
    private record Key(QName name, String value, int occurrence) {}

    public ConferenceElement {
        attributes = Map.copyOf(attributes);
        children = List.copyOf(children);
    }

    /** A name of RFC 4575's own. */
    public static QName named(String localName) {
        return new QName(NAMESPACE, localName);
    }

    static ConferenceElement leaf(QName name, String text) {
        return new ConferenceElement(name, Map.of(), text, List.of());
    }

    public Optional<String> attribute(QName attribute) {
        return SimpleValues.text(attributes.get(attribute));
    }

    public Stream<ConferenceElement> children(QName wanted) {
        return children.stream().filter(child -> child.name.equals(wanted));
    }

    /** The text of the first child with this name, unless it is empty. */
    Optional<String> textOf(QName child) {
        return children(child).findFirst().flatMap(first -> SimpleValues.text(first.text));
    }

    /** An upper bound on its encoded size in bytes. */
    public long size() {
        long size = markupSize(name) + sizeOf(text);
        for (Map.Entry<QName, String> attribute : attributes.entrySet()) {
            size += markupSize(attribute.getKey()) + sizeOf(attribute.getValue());
        }
        return size + children.stream().mapToLong(ConferenceElement::size).sum();
    }

    /** An upper bound on a text's encoded size: a character may need an entity, or several bytes of UTF-8. */
    public static long sizeOf(String text) {
        long size = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            size += c < ' ' || c > '~' || c == '&' || c == '<' || c == '>' || c == '"' || c == '\'' ? 6 : 1;
        }
        return size;
    }

    private static long markupSize(QName name) {
        String namespace = name.getNamespaceURI();
        boolean declared = namespace.isEmpty() || namespace.equals(NAMESPACE);
        return 2 * sizeOf(name.getLocalPart()) + 5 + (declared ? 0 : sizeOf(namespace) + 20);
    }

    /** The elements in the schema's order. */
    public static List<ConferenceElement> ordered(Stream<ConferenceElement> elements) {
        return elements.sorted(Comparator.comparingInt(
                        element -> ORDER.contains(element.name) ? ORDER.indexOf(element.name) : ORDER.size()))
                .toList();
    }

    /** Applies this element to the one known so far: a partial one changes it, and any other replaces it (4.6). */
    ConferenceElement appliedTo(Optional<ConferenceElement> known) {
        if (!hasState("partial")) {
            return this;
        }
        Map<QName, String> merged =
                new HashMap<>(known.map(ConferenceElement::attributes).orElse(Map.of()));
        merged.putAll(attributes);
        merged.remove(STATE);
        return new ConferenceElement(
                name,
                merged,
                text,
                apply(children, known.map(ConferenceElement::children).orElse(List.of())));
    }

    /** The children of an element after a partial element with these children. */
    static List<ConferenceElement> apply(List<ConferenceElement> changes, List<ConferenceElement> known) {
        Map<Key, ConferenceElement> result = byKey(known);
        byKey(changes).forEach((key, change) -> {
            if (change.hasState("deleted")) {
                result.remove(key);
            } else {
                result.put(key, change.appliedTo(Optional.ofNullable(result.get(key))));
            }
        });
        return ordered(result.values().stream());
    }

    private boolean hasState(String state) {
        return attribute(STATE).filter(state::equalsIgnoreCase).isPresent();
    }

    private static Map<Key, ConferenceElement> byKey(List<ConferenceElement> siblings) {
        Map<Key, ConferenceElement> keyed = new LinkedHashMap<>();
        Map<Key, Integer> counts = new HashMap<>();
        for (ConferenceElement sibling : siblings) {
            String value = sibling.attribute(ENTITY)
                    .or(() -> sibling.attribute(new QName("id")))
                    .or(() -> sibling.textOf(named("uri")))
                    .orElse("");
            int occurrence = counts.merge(new Key(sibling.name, value, 0), 1, Integer::sum);
            keyed.put(new Key(sibling.name, value, occurrence), sibling);
        }
        return keyed;
    }
}
