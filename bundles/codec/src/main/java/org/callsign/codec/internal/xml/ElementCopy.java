package org.callsign.codec.internal.xml;

import java.io.StringWriter;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;

/** Copies one element out of its document, declaring the namespaces that it took from its ancestors. */
final class ElementCopy {
    private final XMLStreamReader from;
    private final String oldNamespace;
    private final String newNamespace;
    private final StringWriter text = new StringWriter();
    private final XMLStreamWriter to;

    /** Names in the old root's namespace, which may be none, move to that of the new root. */
    ElementCopy(XMLStreamReader from, String oldNamespace, String newNamespace) throws XMLStreamException {
        this.from = from;
        this.oldNamespace = oldNamespace;
        this.newNamespace = newNamespace;
        to = XmlWriter.FACTORY.createXMLStreamWriter(text);
        to.setDefaultNamespace(newNamespace);
    }

    /** Copies the reader's current event, unless it is a comment or a processing instruction. */
    void event() throws XMLStreamException {
        if (from.isStartElement()) {
            start();
        } else if (from.isEndElement()) {
            to.writeEndElement();
        } else if (from.isCharacters()) {
            to.writeCharacters(XmlWriter.legal(from.getText()));
        }
    }

    /** How much has been copied, give or take the writer's buffer. */
    int length() {
        return text.getBuffer().length();
    }

    String finish() throws XMLStreamException {
        to.close();
        return text.toString();
    }

    private void start() throws XMLStreamException {
        String prefix = orEmpty(from.getPrefix());
        String namespace = moved(from.getNamespaceURI());
        // Sorted, so that a copy of a copy is the same text.
        Map<String, String> needed = new TreeMap<>(Map.of(prefix, namespace));
        for (int i = 0; i < from.getNamespaceCount(); i++) {
            need(needed, from.getNamespacePrefix(i), from.getNamespaceURI(i));
        }
        for (int i = 0; i < from.getAttributeCount(); i++) {
            need(needed, from.getAttributePrefix(i), from.getAttributeNamespace(i));
        }
        needed.entrySet()
                .removeIf(binding ->
                        binding.getValue().equals(to.getNamespaceContext().getNamespaceURI(binding.getKey())));
        to.writeStartElement(prefix, from.getLocalName(), namespace);
        for (Map.Entry<String, String> binding : needed.entrySet()) {
            to.writeNamespace(binding.getKey(), XmlWriter.legal(binding.getValue()));
        }
        for (int i = 0; i < from.getAttributeCount(); i++) {
            to.writeAttribute(
                    orEmpty(from.getAttributePrefix(i)),
                    orEmpty(from.getAttributeNamespace(i)),
                    from.getAttributeLocalName(i),
                    XmlWriter.legal(from.getAttributeValue(i)));
        }
    }

    private void need(Map<String, String> needed, @Nullable String prefix, @Nullable String namespace) {
        if (prefix != null && !prefix.isEmpty() && !prefix.equals(XMLConstants.XML_NS_PREFIX)) {
            needed.put(prefix, moved(namespace));
        }
    }

    private String moved(@Nullable String namespace) {
        return orEmpty(namespace).equals(oldNamespace) ? newNamespace : orEmpty(namespace);
    }

    private static String orEmpty(@Nullable String name) {
        return name == null ? "" : name;
    }
}
