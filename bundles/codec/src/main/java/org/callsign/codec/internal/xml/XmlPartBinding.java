package org.callsign.codec.internal.xml;

import static java.util.Objects.requireNonNull;

import jakarta.xml.bind.JAXBContext;
import jakarta.xml.bind.JAXBException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.callsign.codec.AffiliationCommand;
import org.callsign.codec.BodyPart;
import org.callsign.codec.FloorRequest;
import org.callsign.codec.PocSettings;
import org.callsign.codec.Presence;
import org.callsign.codec.ResourceLists;
import org.callsign.codec.SimpleFilter;
import org.glassfish.jaxb.runtime.v2.JAXBContextFactory;
import org.jspecify.annotations.Nullable;

/**
 * Ties each XML part, other than the open-ended mcptt-info and conference-info, to the class that binds its document.
 */
public final class XmlPartBinding {
    /** A bound root element. */
    interface Document {
        /** The part that this document stands for. The reader has read it all, and knows its namespaces. */
        BodyPart toPart(XmlReader xml);

        XmlNamespaces namespaces();
    }

    private record Type(String root, Class<? extends Document> bound, Function<BodyPart, Document> document) {
        static <P extends BodyPart> Type of(
                String root, Class<? extends Document> bound, Class<P> part, Function<P, Document> document) {
            return new Type(root, bound, document.compose(part::cast));
        }
    }

    private static final Map<String, Type> TYPES = Map.of(
            Presence.MEDIA_TYPE, Type.of("presence", PresenceXml.class, Presence.class, PresenceXml::of),
            SimpleFilter.MEDIA_TYPE, Type.of("filter-set", FilterXml.class, SimpleFilter.class, FilterXml::of),
            ResourceLists.MEDIA_TYPE,
                    Type.of("resource-lists", ResourceListXml.class, ResourceLists.class, ResourceListXml::of),
            PocSettings.MEDIA_TYPE,
                    Type.of("poc-settings", PocSettingsXml.class, PocSettings.class, PocSettingsXml::of),
            AffiliationCommand.MEDIA_TYPE,
                    Type.of(
                            "command-list",
                            AffiliationCommandXml.class,
                            AffiliationCommand.class,
                            AffiliationCommandXml::of),
            FloorRequest.MEDIA_TYPE,
                    Type.of("mcptt-floor-request", FloorRequestXml.class, FloorRequest.class, FloorRequestXml::of));

    static final JAXBContext CONTEXT = context();

    private XmlPartBinding() {}

    /** How to read a document of this media type, if it is one of ours. */
    public static Optional<XmlReader.RootReader<BodyPart>> readerFor(String mediaType) {
        return Optional.ofNullable(TYPES.get(mediaType)).map(type -> xml -> {
            xml.expectRoot(type.root(), xml.getLocalName().equals(type.root()));
            return xml.bind(type.bound()).toPart(xml);
        });
    }

    public static byte[] write(BodyPart part) {
        Type type = requireNonNull(TYPES.get(part.mediaType()));
        Document document = type.document().apply(part);
        return XmlWriter.write(document.namespaces(), xml -> xml.bind(type.root(), document));
    }

    /** The text of an optional attribute or element, for a bound field. */
    static @Nullable String text(Optional<?> value) {
        return value.map(Object::toString).orElse(null);
    }

    /** Names the implementation, because {@code JAXBContext.newInstance} finds none in an OSGi framework. */
    private static JAXBContext context() {
        Class<?>[] classes = Stream.<Class<?>>concat(
                        Stream.of(ContentXml.class), TYPES.values().stream().map(Type::bound))
                .toArray(Class<?>[]::new);
        try {
            return new JAXBContextFactory().createContext(classes, Map.of());
        } catch (JAXBException e) {
            throw new IllegalStateException("cannot bind the XML documents", e);
        }
    }
}
