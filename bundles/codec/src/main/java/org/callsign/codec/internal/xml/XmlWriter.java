package org.callsign.codec.internal.xml;

import static java.util.Objects.requireNonNull;

import com.ctc.wstx.api.WstxOutputProperties;
import com.ctc.wstx.stax.WstxOutputFactory;
import jakarta.xml.bind.JAXBElement;
import jakarta.xml.bind.JAXBException;
import jakarta.xml.bind.Marshaller;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamWriter2;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Writes one document in UTF-8, giving each name its namespace and the prefix that the standard prints. */
public final class XmlWriter {
    static final XMLOutputFactory FACTORY = factory();

    private static final int REPLACEMENT = 0xFFFD;
    private static final int USUAL_SIZE = 1024;

    /** Writes a root element. */
    public interface RootWriter {
        void write(XmlWriter xml) throws XMLStreamException;
    }

    private final XMLStreamWriter2 out;
    private final XmlNamespaces xmlNamespaces;
    private final Marshaller marshaller;
    private boolean rootStarted;

    private XmlWriter(XMLStreamWriter2 out, XmlNamespaces xmlNamespaces) throws JAXBException {
        this.out = out;
        this.xmlNamespaces = xmlNamespaces;
        marshaller = XmlPartBinding.CONTEXT.createMarshaller();
    }

    public static byte[] write(XmlNamespaces xmlNamespaces, RootWriter writing) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(USUAL_SIZE);
        try {
            XMLStreamWriter2 out = (XMLStreamWriter2) FACTORY.createXMLStreamWriter(bytes, "UTF-8");
            out.writeStartDocument("UTF-8", "1.0");
            out.writeSpace("\r\n");
            writing.write(new XmlWriter(out, xmlNamespaces));
            // Only this way of closing gives the buffers back for reuse.
            out.closeCompletely();
        } catch (XMLStreamException | JAXBException e) {
            throw new IllegalStateException("cannot write a document in " + xmlNamespaces.namespace(), e);
        }
        return bytes.toByteArray();
    }

    private static XMLOutputFactory factory() {
        XMLOutputFactory factory = new WstxOutputFactory();
        factory.setProperty(WstxOutputProperties.P_USE_DOUBLE_QUOTES_IN_XML_DECL, true);
        return factory;
    }

    public void start(String name) throws XMLStreamException {
        if (xmlNamespaces.extensions().contains(name)) {
            out.writeStartElement(xmlNamespaces.prefix(), name, xmlNamespaces.extensionNamespace());
        } else {
            out.writeStartElement("", name, xmlNamespaces.namespace());
        }
        if (!rootStarted) {
            rootStarted = true;
            out.writeDefaultNamespace(xmlNamespaces.namespace());
            // Declared even if unused: it alone tells an empty alias document from an empty affiliation one.
            if (!xmlNamespaces.extensions().isEmpty()) {
                out.writeNamespace(xmlNamespaces.prefix(), xmlNamespaces.extensionNamespace());
            }
        }
    }

    /** Starts an element of any namespace, and declares that if it is not the document's. */
    void start(QName name) throws XMLStreamException {
        String namespace = name.getNamespaceURI();
        boolean extension = xmlNamespaces.extensions().contains(name.getLocalPart());
        if (namespace.equals(extension ? xmlNamespaces.extensionNamespace() : xmlNamespaces.namespace())) {
            start(name.getLocalPart());
        } else {
            String prefix = prefix(namespace, "e");
            out.writeStartElement(prefix, name.getLocalPart(), namespace);
            declare(prefix, namespace);
        }
    }

    /** Writes them in the order of their names. */
    void attributes(Map<QName, String> attributes) throws XMLStreamException {
        List<QName> names = new ArrayList<>(attributes.keySet());
        names.sort(Comparator.comparing(QName::toString));
        for (int i = 0; i < names.size(); i++) {
            QName name = names.get(i);
            String value = legal(requireNonNull(attributes.get(name)));
            if (name.getNamespaceURI().isEmpty()) {
                out.writeAttribute(name.getLocalPart(), value);
            } else {
                String prefix = prefix(name.getNamespaceURI(), "a" + i);
                declare(prefix, name.getNamespaceURI());
                out.writeAttribute(prefix, name.getNamespaceURI(), name.getLocalPart(), value);
            }
        }
    }

    void text(String text) throws XMLStreamException {
        if (!text.isEmpty()) {
            out.writeCharacters(legal(text));
        }
    }

    private static String prefix(String namespace, String otherwise) {
        return namespace.equals(XMLConstants.XML_NS_URI) ? XMLConstants.XML_NS_PREFIX : otherwise;
    }

    private void declare(String prefix, String namespace) throws XMLStreamException {
        if (!prefix.equals(XMLConstants.XML_NS_PREFIX)) {
            out.writeNamespace(prefix, legal(namespace));
        }
    }

    public void end() throws XMLStreamException {
        out.writeEndElement();
    }

    /** Writes an instance of a bound class as an element of this name. */
    public void bind(String name, Object bound) throws XMLStreamException {
        try {
            marshaller.marshal(element(name, bound.getClass(), bound), new Events());
        } catch (JAXBException e) {
            throw new XMLStreamException(e);
        }
    }

    /** Writes what {@link XmlReader#copy} gave. */
    public void copy(String element) throws XMLStreamException {
        out.writeRaw(element);
    }

    private static <T> JAXBElement<T> element(String name, Class<T> type, Object bound) {
        return new JAXBElement<>(new QName(name), type, type.cast(bound));
    }

    /** The text with U+FFFD for each character that XML 1.0 cannot hold, even as a reference. */
    static String legal(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!isLegal(text.charAt(i))) {
                int[] points =
                        text.codePoints().map(c -> isLegal(c) ? c : REPLACEMENT).toArray();
                return new String(points, 0, points.length);
            }
        }
        return text;
    }

    private static boolean isLegal(int c) {
        return c < ' '
                ? c == '\t' || c == '\n' || c == '\r'
                : c < Character.MIN_SURROGATE || (c > Character.MAX_SURROGATE && c != 0xFFFE && c != 0xFFFF);
    }

    /** Takes the marshaller's output. */
    private final class Events extends DefaultHandler {
        @Override
        public void startElement(String namespace, String name, String qualified, Attributes attributes)
                throws SAXException {
            try {
                start(name);
                for (int i = 0; i < attributes.getLength(); i++) {
                    out.writeAttribute(attributes.getLocalName(i), legal(attributes.getValue(i)));
                }
            } catch (XMLStreamException e) {
                throw new SAXException(e);
            }
        }

        @Override
        public void characters(char[] text, int start, int length) throws SAXException {
            try {
                out.writeCharacters(legal(new String(text, start, length)));
            } catch (XMLStreamException e) {
                throw new SAXException(e);
            }
        }

        @Override
        public void endElement(String namespace, String name, String qualified) throws SAXException {
            try {
                end();
            } catch (XMLStreamException e) {
                throw new SAXException(e);
            }
        }
    }
}
