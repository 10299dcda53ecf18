package org.callsign.site.internal.documents;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.callsign.site.internal.tree.Node;
import org.callsign.site.internal.tree.Types;

/** The keys that one element stands for. Values keep their lines, and the site file's reader then checks them. */
final class Translation {
    static final String COMMON_POLICY = "urn:ietf:params:xml:ns:common-policy";

    private final Element element;
    private final String namespace;
    private final List<Node.Entry> entries = new ArrayList<>();

    /** @param namespace that of the paths given to the methods */
    Translation(Element element, String namespace) {
        this.element = element;
        this.namespace = namespace;
    }

    Translation put(String key, Node value) {
        entries.add(new Node.Entry(key, value.line(), value));
        return this;
    }

    Translation put(String key, Optional<? extends Node> value) {
        value.ifPresent(present -> put(key, present));
        return this;
    }

    /** A list, unless it is empty. */
    Translation put(String key, List<? extends Node> items) {
        Node place = element.at("");
        return items.isEmpty() ? this : put(key, new Node.Items(place.source(), place.line(), List.copyOf(items)));
    }

    /** The text at a path, unless there is none. */
    Translation text(String key, String path) {
        return put(key, find(path));
    }

    /** The text at a path, or else what the standard says that its absence means. */
    Translation text(String key, String path, String absent) {
        return put(key, find(path).orElse(element.at(absent)));
    }

    /** The texts at paths, each under the key that the standard's name gives. */
    Translation texts(String... paths) {
        for (String path : paths) {
            text(key(path), path);
        }
        return this;
    }

    /** Empty elements that count by being there. One that says false is believed. */
    Translation flags(String... paths) {
        for (String path : paths) {
            put(key(path), element.first(namespace, path).map(flag -> find(path).orElse(flag.at("true"))));
        }
        return this;
    }

    Translation list(String key, String path) {
        return put(key, element.all(namespace, path).stream().map(Element::text).toList());
    }

    Translation words(String key, Collection<? extends Enum<?>> constants) {
        return put(
                key,
                constants.stream()
                        .map(constant -> element.at(Types.word(constant)))
                        .toList());
    }

    Node.Mapping node() {
        Node place = element.at("");
        return new Node.Mapping(place.source(), place.line(), List.copyOf(entries));
    }

    private Optional<Node.Text> find(String path) {
        return element.first(namespace, path)
                .map(Element::text)
                .filter(text -> !text.value().isEmpty());
    }

    private static String key(String path) {
        return path.substring(path.lastIndexOf('/') + 1)
                .replace("on-network-", "")
                .toLowerCase(Locale.ROOT);
    }
}
