package org.callsign.codec.internal.xml;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElements;
import java.util.ArrayList;
import java.util.List;
import org.callsign.api.Uri;
import org.callsign.codec.ResourceLists;
import org.callsign.codec.internal.BodyLimits;
import org.callsign.codec.internal.SimpleValues;
import org.jspecify.annotations.Nullable;

/** A resource list, or the root that holds some (RFC 4826 3.2). */
final class ResourceListXml implements XmlPartBinding.Document {
    private static final XmlNamespaces NAMESPACES = XmlNamespaces.of("urn:ietf:params:xml:ns:resource-lists");

    @XmlElements({
        @XmlElement(name = "list", type = ResourceListXml.class),
        @XmlElement(name = "entry", type = EntryXml.class)
    })
    List<Object> members = new ArrayList<>();

    static ResourceListXml of(ResourceLists value) {
        ResourceListXml list = new ResourceListXml();
        for (Uri uri : value.entries()) {
            EntryXml entry = new EntryXml();
            entry.uri = uri.toString();
            list.members.add(entry);
        }
        ResourceListXml root = new ResourceListXml();
        root.members.add(list);
        return root;
    }

    @Override
    public XmlNamespaces namespaces() {
        return NAMESPACES;
    }

    @Override
    public ResourceLists toPart(XmlReader xml) {
        List<Uri> entries = new ArrayList<>();
        collect(entries);
        return new ResourceLists(entries);
    }

    private void collect(List<Uri> entries) {
        for (Object member : members) {
            if (member instanceof ResourceListXml list) {
                list.collect(entries);
            } else if (member instanceof EntryXml entry) {
                entries.add(Uri.of(SimpleValues.required("uri in an entry", entry.uri)));
                BodyLimits.check("entries", entries.size(), BodyLimits.LIST_ENTRIES);
            }
        }
    }

    static final class EntryXml {
        @XmlAttribute
        @Nullable
        String uri;
    }
}
