package org.callsign.site.internal.documents;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.callsign.site.internal.tree.SiteNode;
import org.callsign.site.internal.tree.ValueTypes;

/**
 * Translates one XML element into keys of the site file. Values keep their lines, and the site file's reader then
 * checks them.
 */
final class ElementKeyMapping {
    static final String COMMON_POLICY = "urn:ietf:params:xml:ns:common-policy";

    private final XmlElement element;
    private final String namespace;
    private final List<SiteNode.Entry> entries = new ArrayList<>();

    /** @param namespace that of the paths given to the methods */
    ElementKeyMapping(XmlElement element, String namespace) {
        this.element = element;
        this.namespace = namespace;
    }

    ElementKeyMapping put(String key, SiteNode value) {
        entries.add(new SiteNode.Entry(key, value.line(), value));
        return this;
    }

    ElementKeyMapping put(String key, Optional<? extends SiteNode> value) {
        value.ifPresent(present -> put(key, present));
        return this;
    }

    /** A list, unless it is empty. */
    ElementKeyMapping put(String key, List<? extends SiteNode> items) {
        SiteNode place = element.at("");
        return items.isEmpty() ? this : put(key, new SiteNode.Items(place.source(), place.line(), List.copyOf(items)));
    }

    /** The text at a path, unless there is none. */
    ElementKeyMapping text(String key, String path) {
        return put(key, find(path));
    }

    /** The text at a path, or else what the standard says that its absence means. */
    ElementKeyMapping text(String key, String path, String absent) {
        return put(key, find(path).orElse(element.at(absent)));
    }

    /** The texts at paths, each under the key that the standard's name gives. */
    ElementKeyMapping texts(String... paths) {
        for (String path : paths) {
            text(key(path), path);
        }
        return this;
    }

    /** Empty elements whose presence means true. One that contains "false" is read as false. */
    ElementKeyMapping flags(String... paths) {
        for (String path : paths) {
            put(key(path), element.first(namespace, path).map(flag -> find(path).orElse(flag.at("true"))));
        }
        return this;
    }

    ElementKeyMapping list(String key, String path) {
        return put(
                key, element.all(namespace, path).stream().map(XmlElement::text).toList());
    }

    ElementKeyMapping words(String key, Collection<? extends Enum<?>> constants) {
        return put(
                key,
                constants.stream()
                        .map(constant -> element.at(ValueTypes.word(constant)))
                        .toList());
    }

    SiteNode.Mapping node() {
        SiteNode place = element.at("");
        return new SiteNode.Mapping(place.source(), place.line(), List.copyOf(entries));
    }

    private Optional<SiteNode.Text> find(String path) {
        return element.first(namespace, path)
                .map(XmlElement::text)
                .filter(text -> !text.value().isEmpty());
    }

    private static String key(String path) {
        return path.substring(path.lastIndexOf('/') + 1)
                .replace("on-network-", "")
                .toLowerCase(Locale.ROOT);
    }
}
