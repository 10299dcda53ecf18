package org.callsign.codec.internal.xml;

import static org.callsign.codec.ConferenceElement.ENTITY;
import static org.callsign.codec.ConferenceElement.FUNCTIONAL_ALIAS;
import static org.callsign.codec.ConferenceElement.NAMESPACE;
import static org.callsign.codec.ConferenceElement.STATE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamException;
import org.callsign.api.GroupId;
import org.callsign.codec.ConferenceElement;
import org.callsign.codec.ConferenceInfo;
import org.callsign.codec.ConferenceInfo.State;
import org.callsign.codec.ConferenceInfo.User;
import org.callsign.codec.internal.SimpleValues;

/**
 * A conference document (RFC 4575) with the alias extension of TS 24.379 10.1.3.6. It is relayed, so all of it is read.
 */
public final class ConferenceXml {
    private static final XmlNamespaces NAMESPACES = new XmlNamespaces(
            NAMESPACE, "mcpttConfInfo", FUNCTIONAL_ALIAS.getNamespaceURI(), Set.of(FUNCTIONAL_ALIAS.getLocalPart()));

    private static final QName ROOT = ConferenceElement.named("conference-info");
    private static final QName USERS = ConferenceElement.named("users");
    private static final QName VERSION = new QName("version");

    private ConferenceXml() {}

    public static ConferenceInfo read(XmlReader xml) throws XMLStreamException {
        xml.expectRoot(ROOT.getLocalPart(), xml.getLocalName().equals(ROOT.getLocalPart()));
        ConferenceElement root = element(xml);
        State state = State.of(root);
        Optional<ConferenceElement> list = root.children(USERS).findFirst();
        List<User> users = list.stream()
                .flatMap(all -> all.children(User.NAME))
                .map(User::of)
                .toList();
        // The state of the list is full unless it says otherwise, or holds a change, as no full element does (4.4).
        boolean whole = list.filter(all -> all.attribute(STATE).isPresent()
                        ? State.of(all) != State.PARTIAL
                        : users.stream().allMatch(user -> user.state() == State.FULL))
                .isPresent();
        return new ConferenceInfo(
                GroupId.of(SimpleValues.required("entity", root.attributes().get(ENTITY))),
                state,
                root.attribute(VERSION)
                        .map(text -> SimpleValues.number(text, Long.MAX_VALUE))
                        .orElse(0L),
                users,
                state != State.PARTIAL || whole,
                root.children().stream()
                        .filter(child -> !child.name().equals(USERS))
                        .toList());
    }

    public static byte[] write(ConferenceInfo info) {
        List<ConferenceElement> children = new ArrayList<>(info.details());
        if (info.state() != State.DELETED || !info.users().isEmpty()) {
            State state = info.state() == State.PARTIAL && info.replacesUsers() ? State.FULL : info.state();
            children.add(new ConferenceElement(
                    USERS,
                    state == State.FULL ? Map.of() : Map.of(STATE, SimpleValues.word(state)),
                    "",
                    info.users().stream().map(User::element).toList()));
        }
        ConferenceElement root = new ConferenceElement(
                ROOT,
                Map.of(
                        ENTITY,
                        info.entity().toString(),
                        STATE,
                        SimpleValues.word(info.state()),
                        VERSION,
                        Long.toString(info.version())),
                "",
                ConferenceElement.ordered(children.stream()));
        return XmlWriter.write(NAMESPACES, xml -> write(root, xml));
    }

    /**
     * Reads from a start tag to its end tag. A value in XML Schema's attributes may need a prefix, so they are left
     * out.
     */
    private static ConferenceElement element(XmlReader xml) throws XMLStreamException {
        QName name = name(xml);
        Map<QName, String> attributes = new HashMap<>();
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            QName attribute = xml.getAttributeName(i);
            if (!attribute.getNamespaceURI().equals(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI)) {
                attributes.put(
                        xml.getAttributeNamespace(i).isEmpty() ? new QName(attribute.getLocalPart()) : attribute,
                        xml.getAttributeValue(i));
            }
        }
        if (!name.equals(USERS)) {
            attributes.remove(STATE, "full");
        }
        StringBuilder text = new StringBuilder();
        List<ConferenceElement> children = new ArrayList<>();
        for (xml.next(); !xml.isEndElement(); xml.next()) {
            if (xml.isStartElement()) {
                children.add(element(xml));
            } else if (xml.isCharacters()) {
                text.append(xml.getText());
            }
        }
        return new ConferenceElement(name, attributes, text.toString().strip(), children);
    }

    private static QName name(XmlReader xml) {
        if (xml.getNamespaceURI().isEmpty() && xml.getLocalName().equals(FUNCTIONAL_ALIAS.getLocalPart())) {
            return FUNCTIONAL_ALIAS;
        }
        return xml.isOf(NAMESPACE) ? ConferenceElement.named(xml.getLocalName()) : xml.getName();
    }

    private static void write(ConferenceElement element, XmlWriter xml) throws XMLStreamException {
        xml.start(element.name());
        xml.attributes(element.attributes());
        xml.text(element.text());
        for (ConferenceElement child : element.children()) {
            write(child, xml);
        }
        xml.end();
    }
}
