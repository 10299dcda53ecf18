package org.callsign.codec.internal.xml;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.stax.WstxInputFactory;
import jakarta.xml.bind.JAXBException;
import jakarta.xml.bind.Unmarshaller;
import java.io.StringReader;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;
import org.callsign.codec.internal.BodyLimits;
import org.codehaus.stax2.XMLInputFactory2;
import org.jspecify.annotations.Nullable;

/**
 * Reads one document within the limits, and without a DOCTYPE. Senders omit and confuse namespaces. So a name in no
 * namespace, in the root's or in one of 3GPP's is shown to the binding without a namespace. Other names stay foreign,
 * and the binding skips them.
 */
public final class XmlReader extends StreamReaderDelegate {
    private static final String XML_ENCRYPTION = "http://www.w3.org/2001/04/xmlenc#";
    private static final String THREE_GPP = "urn:3gpp:";
    private static final String FOREIGN = "urn:callsign:foreign";
    private static final XMLInputFactory FACTORY = factory();

    /** Reads a root element, at whose start the reader stands. */
    public interface RootReader<T> {
        T read(XmlReader xml) throws XMLStreamException;
    }

    private final Set<String> declared = new HashSet<>();
    private final Set<String> used = new HashSet<>();
    private String rootNamespace = "";
    private int elements;
    private int encryptedElements;
    private int depth;
    private int copied;
    private @Nullable Unmarshaller unmarshaller;

    private XmlReader(XMLStreamReader parser) {
        super(parser);
    }

    /** @throws IllegalArgumentException if the document is not well formed, or the reading refuses it */
    public static <T> T read(String text, RootReader<T> reading) {
        try {
            XmlReader xml = new XmlReader(FACTORY.createXMLStreamReader(new StringReader(text)));
            xml.toNextChild();
            // Were it taken for the document's own, cipher text would be relayed as plain.
            xml.rootNamespace = xml.namespace().equals(XML_ENCRYPTION) ? "" : xml.namespace();
            T result = reading.read(xml);
            while (xml.hasNext()) {
                xml.next();
            }
            xml.close();
            return result;
        } catch (XMLStreamException e) {
            Location where = e.getLocation();
            String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw new IllegalArgumentException(
                    where == null ? cause : "not well formed at line " + where.getLineNumber() + ": " + cause, e);
        }
    }

    private static XMLInputFactory factory() {
        XMLInputFactory factory = new WstxInputFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_COALESCING, true);
        factory.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
        factory.setProperty(XMLInputFactory2.P_INTERN_NS_URIS, true);
        factory.setProperty(WstxInputProperties.P_MAX_ATTRIBUTES_PER_ELEMENT, BodyLimits.XML_ATTRIBUTES);
        return factory;
    }

    public void expectRoot(String name, boolean found) {
        if (!found) {
            throw new IllegalArgumentException("the root is <" + getLocalName() + ">, not <" + name + ">");
        }
    }

    /** Moves to the next tag unless the reader is at one, and tells whether it is a start tag. */
    public boolean toNextChild() throws XMLStreamException {
        while (!isStartElement() && !isEndElement()) {
            next();
        }
        return isStartElement();
    }

    /** Binds the element that starts here, and moves past it. */
    public <T> T bind(Class<T> type) throws XMLStreamException {
        try {
            if (unmarshaller == null) {
                unmarshaller = XmlPartBinding.CONTEXT.createUnmarshaller();
            }
            return unmarshaller.unmarshal(this, type).getValue();
        } catch (JAXBException e) {
            throw e.getLinkedException() instanceof XMLStreamException cause ? cause : new XMLStreamException(e);
        }
    }

    /** The element that starts here, as XML that can stand where this is the default namespace. Moves past it. */
    public String copy(String namespace) throws XMLStreamException {
        ElementCopy copy = new ElementCopy(getParent(), rootNamespace, namespace);
        int outside = depth - 1;
        copy.event();
        while (depth > outside) {
            next();
            copy.event();
            BodyLimits.check("characters of unknown elements", copied + copy.length(), BodyLimits.XML_KEPT_CHARACTERS);
        }
        next();
        String element = copy.finish();
        copied += element.length();
        return element;
    }

    /** Whether the current element is in this namespace, in the root's or in none. */
    public boolean isOf(String wanted) {
        String namespace = namespace();
        return namespace.isEmpty() || namespace.equals(rootNamespace) || namespace.equals(wanted);
    }

    /** Whether the current element is cipher text, or says that it holds some (TS 24.379 6.6.2.3). */
    public boolean isMarkedEncrypted() {
        return namespace().equals(XML_ENCRYPTION) || "Encrypted".equalsIgnoreCase(getAttributeValue(null, "type"));
    }

    /** How many elements of XML Encryption have ended so far. */
    public int encryptedElements() {
        return encryptedElements;
    }

    boolean declares(String namespace) {
        return declared.contains(namespace);
    }

    boolean uses(String namespace) {
        return used.contains(namespace);
    }

    @Override
    public int next() throws XMLStreamException {
        int event = super.next();
        if (event == DTD) {
            throw new XMLStreamException("a DOCTYPE is not allowed");
        } else if (event == START_ELEMENT) {
            started();
        } else if (event == END_ELEMENT) {
            depth--;
            encryptedElements += namespace().equals(XML_ENCRYPTION) ? 1 : 0;
        }
        return event;
    }

    private void started() {
        BodyLimits.check("levels of elements", ++depth, BodyLimits.XML_DEPTH);
        BodyLimits.check("elements", ++elements, BodyLimits.XML_ELEMENTS);
        BodyLimits.check("namespaces on an element", super.getNamespaceCount(), BodyLimits.XML_ATTRIBUTES);
        used.add(namespace());
        for (int i = 0; i < super.getNamespaceCount(); i++) {
            declared.add(super.getNamespaceURI(i));
        }
    }

    private String namespace() {
        return Objects.toString(super.getNamespaceURI(), "");
    }

    private String shown(@Nullable String namespace) {
        boolean ours = namespace == null
                || namespace.isEmpty()
                || namespace.equals(rootNamespace)
                || namespace.startsWith(THREE_GPP);
        return ours ? "" : FOREIGN;
    }

    @Override
    public String getNamespaceURI() {
        return shown(super.getNamespaceURI());
    }

    /** This also hides xsi:type and xsi:nil, by which a sender could choose what is bound. */
    @Override
    public String getAttributeNamespace(int index) {
        return shown(super.getAttributeNamespace(index));
    }

    @Override
    public int getNamespaceCount() {
        return 0;
    }
}
