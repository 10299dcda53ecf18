package org.callsign.site.internal.documents;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.SiteNode;
import org.callsign.site.internal.tree.SpellingSuggestions;
import org.callsign.site.internal.tree.ValueTypes;

/** An XML element that knows its line, and whether it has been read. */
final class XmlElement {
    private final SiteNode.Source source;
    private final int line;
    private final String namespace;
    private final String name;
    private final Map<String, String> attributes;
    private final List<XmlElement> children = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();
    private boolean understood;

    /** @param attributes by local name */
    XmlElement(SiteNode.Source source, int line, String namespace, String name, Map<String, String> attributes) {
        this.source = source;
        this.line = line;
        this.namespace = namespace;
        this.name = name;
        this.attributes = attributes;
    }

    void add(XmlElement child) {
        children.add(child);
    }

    void append(String more) {
        text.append(more);
    }

    String name() {
        return name;
    }

    String namespace() {
        return namespace;
    }

    boolean is(String namespace, String name) {
        boolean same = this.name.equals(name) && this.namespace.equals(namespace);
        understood |= same;
        return same;
    }

    List<XmlElement> children() {
        return children;
    }

    /** The elements at a path such as {@code a/b}, all of whose steps are in one namespace. */
    List<XmlElement> all(String namespace, String path) {
        List<XmlElement> found = List.of(this);
        for (String step : path.split("/", -1)) {
            found = found.stream()
                    .flatMap(parent -> parent.children.stream())
                    .filter(child -> child.is(namespace, step))
                    .toList();
        }
        return found;
    }

    Optional<XmlElement> first(String namespace, String path) {
        return all(namespace, path).stream().findFirst();
    }

    /** The outermost elements within this one that have not been read. */
    Stream<XmlElement> unknown() {
        return children.stream().flatMap(child -> child.understood ? child.unknown() : Stream.of(child));
    }

    SiteNode.Text text() {
        return at(SpellingSuggestions.trim(text.toString()));
    }

    Optional<SiteNode.Text> attribute(String attribute) {
        return Optional.ofNullable(attributes.get(attribute)).map(value -> at(SpellingSuggestions.trim(value)));
    }

    /** A text node with this value, located at this element's line. */
    SiteNode.Text at(String value) {
        return new SiteNode.Text(source, line, value);
    }

    /** Whether this element holds a true {@code xs:boolean}. Text that is no boolean is reported. */
    boolean isTrue(ReadContext context) {
        return ValueTypes.BOOLEAN.read(text(), name, context).orElse(false);
    }
}
