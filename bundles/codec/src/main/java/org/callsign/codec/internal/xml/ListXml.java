package org.callsign.codec.internal.xml;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElements;
import java.util.ArrayList;
import java.util.List;
import org.callsign.api.Uri;
import org.callsign.codec.ResourceLists;
import org.callsign.codec.internal.Limits;
import org.callsign.codec.internal.Values;
import org.jspecify.annotations.Nullable;

/** A resource list, or the root that holds some (RFC 4826 3.2). */
final class ListXml implements Binding.Document {
    private static final Vocabulary VOCABULARY = Vocabulary.of("urn:ietf:params:xml:ns:resource-lists");

    @XmlElements({@XmlElement(name = "list", type = ListXml.class), @XmlElement(name = "entry", type = EntryXml.class)})
    List<Object> members = new ArrayList<>();

    static ListXml of(ResourceLists value) {
        ListXml list = new ListXml();
        for (Uri uri : value.entries()) {
            EntryXml entry = new EntryXml();
            entry.uri = uri.toString();
            list.members.add(entry);
        }
        ListXml root = new ListXml();
        root.members.add(list);
        return root;
    }

    @Override
    public Vocabulary vocabulary() {
        return VOCABULARY;
    }

    @Override
    public ResourceLists toPart(XmlReader xml) {
        List<Uri> entries = new ArrayList<>();
        collect(entries);
        return new ResourceLists(entries);
    }

    private void collect(List<Uri> entries) {
        for (Object member : members) {
            if (member instanceof ListXml list) {
                list.collect(entries);
            } else if (member instanceof EntryXml entry) {
                entries.add(Uri.of(Values.required("uri in an entry", entry.uri)));
                Limits.check("entries", entries.size(), Limits.LIST_ENTRIES);
            }
        }
    }

    static final class EntryXml {
        @XmlAttribute
        @Nullable
        String uri;
    }
}
