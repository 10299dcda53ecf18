package org.callsign.codec;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamException;
import org.callsign.codec.McpttInfo.Entry;
import org.callsign.codec.McpttInfo.Place;
import org.callsign.codec.McpttInfo.RawElement;
import org.callsign.codec.internal.BodyLimits;
import org.callsign.codec.internal.xml.ContentXml;
import org.callsign.codec.internal.xml.XmlReader;

/**
 * Reads mcptt-info in its final form and in the flat form of 2016. The document is open-ended, so its outer elements
 * are streamed: an element with a key is bound wherever it appears, and any other is kept as XML.
 */
final class McpttInfoReader {
    /** The draft's schema misspells the root, and its prose has a third name. */
    private static final Set<String> ROOTS = Set.of("mcpttinfo", "mpcttinfo", "mcptt-info");

    private static final Set<String> LATER_PARAMS = Set.of("gw-mcptt-usage", "partner-mcptt-id");
    private static final Map<String, McpttInfoKey<?>> KEYS =
            McpttInfo.KEYS.stream().collect(Collectors.toUnmodifiableMap(McpttInfoKey::toString, key -> key));

    private record Found(Place place, String text) {}

    private final XmlReader xml;
    private final Map<McpttInfoKey<?>, List<Found>> found = new HashMap<>();
    private final Map<McpttInfoKey<?>, Entry> entries = new HashMap<>();
    private final List<RawElement> unknown = new ArrayList<>();

    private McpttInfoReader(XmlReader xml) {
        this.xml = xml;
    }

    static McpttInfo read(XmlReader xml) throws XMLStreamException {
        xml.expectRoot("mcpttinfo", ROOTS.contains(xml.getLocalName()));
        McpttInfoReader reader = new McpttInfoReader(xml);
        reader.children(Place.ROOT);
        reader.found.forEach((key, all) -> reader.entries.computeIfAbsent(key, absent -> entry(key, all)));
        reader.unknown.sort(Comparator.comparing(RawElement::place));
        return new McpttInfo(reader.entries, List.copyOf(reader.unknown));
    }

    private void children(Place place) throws XMLStreamException {
        xml.next();
        while (xml.toNextChild()) {
            String name = xml.isOf(McpttInfoWriter.NAMESPACE) ? xml.getLocalName() : "";
            McpttInfoKey<?> key = KEYS.get(name);
            if (key != null) {
                element(key, place);
            } else if (name.equalsIgnoreCase("mcptt-Params")) {
                children(Place.PARAMS);
            } else if (name.equals("anyExt")) {
                children(extension(place));
            } else {
                unknown.add(keep(allowedPlace(name, place)));
            }
        }
        xml.next();
    }

    /** Outside anyExt, the schema lets in only elements of other namespaces. */
    private static Place allowedPlace(String ownName, Place place) {
        if (ownName.isEmpty()) {
            return place;
        }
        return place == Place.PARAMS && LATER_PARAMS.contains(ownName) ? Place.PARAMS_LATER : extension(place);
    }

    private static Place extension(Place place) {
        return place == Place.ROOT || place == Place.ROOT_EXTENSION ? Place.ROOT_EXTENSION : Place.PARAMS_EXTENSION;
    }

    private void element(McpttInfoKey<?> key, Place place) throws XMLStreamException {
        Place home = McpttInfoWriter.schemaPlace(key);
        if (key.form == McpttInfoKey.Form.XML) {
            entries.putIfAbsent(key, new RawElement(home, xml.copy(McpttInfoWriter.NAMESPACE), false));
        } else if (xml.isMarkedEncrypted()) {
            entries.putIfAbsent(key, keep(home));
        } else {
            int encryptedBefore = xml.encryptedElements();
            Optional<String> text = xml.bind(ContentXml.class).text();
            if (xml.encryptedElements() > encryptedBefore) {
                // Cipher text that its element did not announce: all that can be kept is that it was there.
                entries.putIfAbsent(key, new RawElement(home, "<" + key + " type=\"Encrypted\"/>", true));
            }
            text.ifPresent(value ->
                    found.computeIfAbsent(key, first -> new ArrayList<>()).add(new Found(place, value)));
        }
    }

    private RawElement keep(Place place) throws XMLStreamException {
        int encryptedBefore = xml.encryptedElements();
        boolean marked = xml.isMarkedEncrypted();
        String element = xml.copy(McpttInfoWriter.NAMESPACE);
        return new RawElement(place, element, marked || xml.encryptedElements() > encryptedBefore);
    }

    /** An element in its proper place counts before a stray one. */
    private static Entry entry(McpttInfoKey<?> key, List<Found> all) {
        Place home = McpttInfoWriter.schemaPlace(key);
        all.sort(Comparator.comparingInt(
                one -> one.place() == home ? 0 : extension(one.place()) == Place.PARAMS_EXTENSION ? 1 : 2));
        List<String> texts = all.stream().map(Found::text).toList();
        try {
            BodyLimits.check("entries", texts.size(), BodyLimits.LIST_ENTRIES);
            Optional<?> value = key.syntax.read().apply(texts);
            return value.isPresent() ? new McpttInfo.Value(value.get()) : new McpttInfo.UnknownWord(texts.get(0));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(key + ": " + e.getMessage(), e);
        }
    }
}
