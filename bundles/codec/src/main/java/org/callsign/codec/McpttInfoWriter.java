package org.callsign.codec;

import javax.xml.stream.XMLStreamException;
import org.callsign.codec.McpttInfo.Entry;
import org.callsign.codec.McpttInfo.Place;
import org.callsign.codec.McpttInfo.RawElement;
import org.callsign.codec.internal.xml.ContentXml;
import org.callsign.codec.internal.xml.XmlNamespaces;
import org.callsign.codec.internal.xml.XmlWriter;

/** Writes mcptt-info in its final form, in the order of the schema (TS 24.379 F.1.2). */
final class McpttInfoWriter {
    static final String NAMESPACE = "urn:3gpp:ns:mcpttInfo:1.0";

    private static final XmlNamespaces NAMESPACES = XmlNamespaces.of(NAMESPACE);

    private final McpttInfo info;
    private final XmlWriter xml;

    private McpttInfoWriter(McpttInfo info, XmlWriter xml) {
        this.info = info;
        this.xml = xml;
    }

    static byte[] write(McpttInfo info) {
        return XmlWriter.write(NAMESPACES, xml -> new McpttInfoWriter(info, xml).document());
    }

    /** Where the schema puts a key's element. */
    static Place schemaPlace(McpttInfoKey<?> key) {
        return key.position <= McpttInfo.ALERT_IND_RCVD.position ? Place.PARAMS : Place.PARAMS_EXTENSION;
    }

    private void document() throws XMLStreamException {
        xml.start("mcpttinfo");
        xml.start("mcptt-Params");
        known(Place.PARAMS);
        unknown(Place.PARAMS_LATER);
        unknown(Place.PARAMS);
        extension(Place.PARAMS_EXTENSION);
        xml.end();
        unknown(Place.ROOT);
        extension(Place.ROOT_EXTENSION);
        xml.end();
    }

    private void extension(Place place) throws XMLStreamException {
        if (info.entries.keySet().stream().anyMatch(key -> schemaPlace(key) == place)
                || info.unknown.stream().anyMatch(kept -> kept.place() == place)) {
            xml.start("anyExt");
            known(place);
            unknown(place);
            xml.end();
        }
    }

    private void known(Place place) throws XMLStreamException {
        for (McpttInfoKey<?> key : McpttInfo.KEYS) {
            if (schemaPlace(key) == place && info.has(key)) {
                element(key);
            }
        }
    }

    private <T> void element(McpttInfoKey<T> key) throws XMLStreamException {
        Entry entry = info.entries.get(key);
        if (entry instanceof RawElement kept) {
            xml.copy(kept.xml());
        } else if (entry instanceof McpttInfo.UnknownWord word) {
            xml.bind(key.toString(), content(key, word.text()));
        } else {
            for (String text : key.syntax.write().apply(info.get(key).orElseThrow())) {
                xml.bind(key.toString(), content(key, text));
            }
        }
    }

    private static ContentXml content(McpttInfoKey<?> key, String text) {
        return switch (key.form) {
            case URI -> ContentXml.ofUri(text);
            case STRING -> ContentXml.ofString(text);
            case BOOLEAN -> ContentXml.ofBoolean(text);
            case PLAIN, XML -> ContentXml.plain(text);
        };
    }

    private void unknown(Place place) throws XMLStreamException {
        for (RawElement kept : info.unknown) {
            if (kept.place() == place) {
                xml.copy(kept.xml());
            }
        }
    }
}
