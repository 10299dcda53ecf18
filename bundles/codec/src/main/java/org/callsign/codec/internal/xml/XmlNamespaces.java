package org.callsign.codec.internal.xml;

import java.util.Set;

/**
 * The namespaces of a document that we write: the default one, and one for the elements that extend it.
 *
 * @param extensions the local names that take the prefix; with none, the prefix is not declared
 */
public record XmlNamespaces(String namespace, String prefix, String extensionNamespace, Set<String> extensions) {
    public static XmlNamespaces of(String namespace) {
        return new XmlNamespaces(namespace, "", "", Set.of());
    }
}
