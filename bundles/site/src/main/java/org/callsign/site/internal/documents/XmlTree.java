package org.callsign.site.internal.documents;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.callsign.site.InvalidSiteException;
import org.callsign.site.SiteProblem;
import org.callsign.site.TextFileReader;
import org.callsign.site.internal.tree.SiteNode;
import org.callsign.site.internal.tree.SpellingSuggestions;

/** Reads XML with no DOCTYPE, and so with no entities and no fetching. */
final class XmlTree {
    private static final int MAX_DEPTH = 64;
    private static final Pattern DECLARATION = Pattern.compile("\\s*<\\?xml\\s[^>]*>");
    private static final Pattern ENCODING =
            Pattern.compile("\\s*<\\?xml\\s[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)");

    private final XMLInputFactory factory = XMLInputFactory.newDefaultFactory();

    XmlTree() {
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    }

    /** @throws InvalidSiteException if the file is not XML */
    XmlElement parse(String file, byte[] bytes) {
        String text = TextFileReader.decode(file, bytes, declaredEncoding(file, bytes));
        // The declaration has done its work, and a parser would refuse white space before it.
        Matcher declaration = DECLARATION.matcher(text);
        if (declaration.lookingAt()) {
            text = declaration.group().replaceAll("[^\n]", "") + text.substring(declaration.end());
        }
        try {
            return tree(file, factory.createXMLStreamReader(new StringReader(text)));
        } catch (XMLStreamException e) {
            int line = e.getLocation() == null ? 0 : e.getLocation().getLineNumber();
            String cause = String.valueOf(e.getMessage()).replaceFirst("(?s)^ParseError.*?Message: ", "");
            throw problem(file, Math.max(0, line), "not XML: " + cause);
        }
    }

    private static XmlElement tree(String file, XMLStreamReader xml) throws XMLStreamException {
        SiteNode.Source source = new SiteNode.Source(file, true);
        XmlElement document = new XmlElement(source, 0, "", "", Map.of());
        Deque<XmlElement> open = new ArrayDeque<>(List.of(document));
        while (xml.hasNext()) {
            int event = xml.next();
            int line = xml.getLocation().getLineNumber();
            if (event == XMLStreamConstants.DTD) {
                throw problem(file, line, "a DOCTYPE is not allowed");
            } else if (open.size() > MAX_DEPTH) {
                throw problem(file, line, "nested more than " + MAX_DEPTH + " deep");
            } else if (xml.isStartElement()) {
                Map<String, String> attributes = new HashMap<>();
                for (int i = 0; i < xml.getAttributeCount(); i++) {
                    attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
                }
                XmlElement element = new XmlElement(
                        source, line, Objects.toString(xml.getNamespaceURI(), ""), xml.getLocalName(), attributes);
                open.element().add(element);
                open.push(element);
            } else if (xml.isEndElement()) {
                open.pop();
            } else if (xml.isCharacters() || event == XMLStreamConstants.CDATA) {
                open.element().append(xml.getText());
            }
        }
        return document.children().get(0);
    }

    private static Charset declaredEncoding(String file, byte[] bytes) {
        Matcher declared = ENCODING.matcher(new String(bytes, 0, Math.min(bytes.length, 256), ISO_8859_1));
        // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
        if (!declared.lookingAt() || declared.group(1).toUpperCase(Locale.ROOT).startsWith("UTF")) {
            return UTF_8;
        }
        if (!Charset.isSupported(declared.group(1))) {
            throw problem(
                    file,
                    1,
                    "unknown encoding " + SpellingSuggestions.quote(declared.group(1)) + "; save the file as UTF-8");
        }
        return Charset.forName(declared.group(1));
    }

    private static InvalidSiteException problem(String file, int line, String message) {
        return new InvalidSiteException(List.of(new SiteProblem(file, line, message)));
    }
}
