package org.callsign.site.internal.documents;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.site.internal.tree.Node;
import org.callsign.site.internal.tree.Reading;
import org.callsign.site.internal.tree.Spelling;
import org.callsign.site.internal.tree.Types;

/** An XML element that knows its line, and whether anything has asked for it. */
final class Element {
    private final Node.Source source;
    private final int line;
    private final String namespace;
    private final String name;
    private final Map<String, String> attributes;
    private final List<Element> children = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();
    private boolean understood;

    /** @param attributes by local name */
    Element(Node.Source source, int line, String namespace, String name, Map<String, String> attributes) {
        this.source = source;
        this.line = line;
        this.namespace = namespace;
        this.name = name;
        this.attributes = attributes;
    }

    void add(Element child) {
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

    List<Element> children() {
        return children;
    }

    /** The elements at a path such as {@code a/b}, all of whose steps are in one namespace. */
    List<Element> all(String namespace, String path) {
        List<Element> found = List.of(this);
        for (String step : path.split("/", -1)) {
            found = found.stream()
                    .flatMap(parent -> parent.children.stream())
                    .filter(child -> child.is(namespace, step))
                    .toList();
        }
        return found;
    }

    Optional<Element> first(String namespace, String path) {
        return all(namespace, path).stream().findFirst();
    }

    /** The outermost elements within this one that nothing has asked for. */
    Stream<Element> unknown() {
        return children.stream().flatMap(child -> child.understood ? child.unknown() : Stream.of(child));
    }

    Node.Text text() {
        return at(Spelling.trim(text.toString()));
    }

    Optional<Node.Text> attribute(String attribute) {
        return Optional.ofNullable(attributes.get(attribute)).map(value -> at(Spelling.trim(value)));
    }

    /** A value that this element stands for. */
    Node.Text at(String value) {
        return new Node.Text(source, line, value);
    }

    /** Whether this element holds a true {@code xs:boolean}. Text that is no boolean is reported. */
    boolean isTrue(Reading reading) {
        return Types.BOOLEAN.read(text(), name, reading).orElse(false);
    }
}
