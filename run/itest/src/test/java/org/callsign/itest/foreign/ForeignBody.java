package org.callsign.itest.foreign;

import static java.util.stream.Collectors.joining;

import java.io.StringReader;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.namespace.NamespaceContext;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** A body, or a part of one. The factories write what TS 24.379 demands and no more, under prefixes of their own. */
record ForeignBody(String type, String text) {
    private static final Map<String, String> NAMESPACES = Map.of(
            "info", "urn:3gpp:ns:mcpttInfo:1.0",
            "pidf", "urn:ietf:params:xml:ns:pidf",
            "aff", "urn:3gpp:ns:mcpttPresInfo:1.0",
            "fa", "urn:3gpp:ns:mcpttPresInfoFA:1.0",
            "filter", "urn:ietf:params:xml:ns:simple-filter",
            "conf", "urn:ietf:params:xml:ns:conference-info",
            "confext", "urn:3gpp:ns:mcpttConfInfo:1.0");

    private static final String INFO = "application/vnd.3gpp.mcptt-info+xml";

    /** F.1. */
    static ForeignBody info(String... elements) {
        return new ForeignBody(
                INFO,
                "<mcpttinfo xmlns='%s'><mcptt-Params>%s</mcptt-Params></mcpttinfo>"
                        .formatted(NAMESPACES.get("info"), String.join("", elements)));
    }

    /** F.1.2 as first drafted: no namespace, bare values, and that schema's spelling of the root. */
    static ForeignBody draftInfo(String... elements) {
        return new ForeignBody(
                INFO, "<mpcttinfo><mcptt-Params>" + String.join("", elements) + "</mcptt-Params></mpcttinfo>");
    }

    static String plain(String element, String value) {
        return "<%1$s>%2$s</%1$s>".formatted(element, value);
    }

    static String uri(String element, String value) {
        return "<%1$s type='Normal'><mcpttURI>%2$s</mcpttURI></%1$s>".formatted(element, value);
    }

    static String target(String id) {
        return uri("mcptt-request-uri", id);
    }

    static String callingUser(String id) {
        return uri("mcptt-calling-user-id", id);
    }

    static String callingGroup(String id) {
        return uri("mcptt-calling-group-id", id);
    }

    /** 9.3.1.2, with the prefix "aff", or 9A.3.1.2, with "fa". An empty {@code pId} is left out. */
    static ForeignBody presence(String prefix, String entity, String tuple, String status, String pId) {
        String id = pId.isEmpty() ? "" : plain(prefix.equals("fa") ? "fa:p-id-fa" : "aff:p-id", pId);
        return new ForeignBody("application/pidf+xml", """
                <pidf:presence xmlns:pidf='%s' xmlns:%s='%s' entity='%s'>
                  <pidf:tuple id='%s'><pidf:status>%s</pidf:status></pidf:tuple>%s
                </pidf:presence>""".formatted(
                        NAMESPACES.get("pidf"), prefix, NAMESPACES.get(prefix), entity, tuple, status, id));
    }

    /** 9.3.2.2 or 9A.3.2.2. */
    static ForeignBody filter(String prefix, String include) {
        return new ForeignBody("application/simple-filter+xml", """
                <filter-set xmlns='%s'>
                  <ns-bindings><ns-binding prefix='pidf' urn='%s'/><ns-binding prefix='%s' urn='%s'/></ns-bindings>
                  <filter id='1'><what><include>%s</include></what></filter>
                </filter-set>""".formatted(
                        NAMESPACES.get("filter"),
                        NAMESPACES.get("pidf"),
                        prefix.equals("fa") ? "mcpttPIFA10" : "mcpttPI10",
                        NAMESPACES.get(prefix),
                        include));
    }

    static String tuple(String id) {
        return "//pidf:presence/pidf:tuple[@id=\"" + id + "\"]";
    }

    static ForeignBody recipients(String... ids) {
        return new ForeignBody(
                "application/resource-lists+xml",
                Stream.of(ids)
                        .map(id -> "<entry uri='" + id + "'/>")
                        .collect(joining(
                                "",
                                "<resource-lists xmlns='urn:ietf:params:xml:ns:resource-lists'><list>",
                                "</list></resource-lists>")));
    }

    /** RFC 4575. The state is "full" or "partial". */
    static ForeignBody roster(String group, String state, int version, String... users) {
        return new ForeignBody("application/conference-info+xml", """
                <conference-info xmlns='%s' xmlns:confext='%s' entity='%s' state='%s' version='%d'>
                  <conference-state><active>true</active></conference-state>
                  <users state='%4$s'>%s</users>
                </conference-info>""".formatted(
                NAMESPACES.get("conf"), NAMESPACES.get("confext"), group, state, version, String.join("", users)));
    }

    /** 6.3.3.4: a connected user, with at most one alias. The endpoint is a device, and not the MCPTT ID. */
    static String connected(String user, String... alias) {
        return """
                <user entity='%1$s'><display-text>Crew of %1$s</display-text>
                  <endpoint entity='%1$s;device=1'><status>connected</status>%2$s</endpoint>
                </user>""".formatted(user, alias.length == 0 ? "" : plain("confext:functional-alias", alias[0]));
    }

    static String deleted(String user) {
        return "<user entity='" + user + "' state='deleted'/>";
    }

    static List<String> select(String expression, String xml) {
        XPath xpath = XPathFactory.newDefaultInstance().newXPath();
        xpath.setNamespaceContext(new NamespaceContext() {
            @Override
            public String getNamespaceURI(String prefix) {
                return NAMESPACES.getOrDefault(prefix, "");
            }

            @Override
            public String getPrefix(String namespace) {
                throw new UnsupportedOperationException();
            }

            @Override
            public Iterator<String> getPrefixes(String namespace) {
                throw new UnsupportedOperationException();
            }
        });
        try {
            NodeList nodes = (NodeList)
                    xpath.evaluate(expression, new InputSource(new StringReader(xml)), XPathConstants.NODESET);
            return IntStream.range(0, nodes.getLength())
                    .mapToObj(index -> nodes.item(index).getTextContent().strip())
                    .toList();
        } catch (XPathExpressionException e) {
            throw new AssertionError("Cannot select " + expression + " in " + xml, e);
        }
    }
}
