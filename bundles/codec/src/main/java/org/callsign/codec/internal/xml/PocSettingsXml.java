package org.callsign.codec.internal.xml;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElementWrapper;
import jakarta.xml.bind.annotation.XmlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.callsign.codec.PocSettings;
import org.callsign.codec.PocSettings.AnswerMode;
import org.callsign.codec.internal.BodyLimits;
import org.callsign.codec.internal.SimpleValues;
import org.jspecify.annotations.Nullable;

/** Service settings (RFC 4354) with the extensions of TS 24.379 7.4.1.2. */
final class PocSettingsXml implements XmlPartBinding.Document {
    private static final XmlNamespaces NAMESPACES = new XmlNamespaces(
            "urn:oma:params:xml:ns:poc:poc-settings",
            "mcs10Set",
            "urn:3gpp:mcsSettings:1.0",
            Set.of("selected-user-profile-index", "user-profile-index", "multiplex-support"));

    @XmlElement(name = "entity")
    List<EntityXml> entities = new ArrayList<>();

    static PocSettingsXml of(PocSettings settings) {
        PocSettingsXml xml = new PocSettingsXml();
        xml.entities = settings.entities().stream().map(EntityXml::of).toList();
        return xml;
    }

    @Override
    public XmlNamespaces namespaces() {
        return NAMESPACES;
    }

    @Override
    public PocSettings toPart(XmlReader xml) {
        BodyLimits.check("entities", entities.size(), BodyLimits.LIST_ENTRIES);
        return new PocSettings(entities.stream().map(EntityXml::value).toList());
    }

    @XmlType(propOrder = {"answerMode", "profileIndex", "multiplex"})
    static final class EntityXml {
        @XmlAttribute
        @Nullable
        String id;

        @XmlElementWrapper(name = "am-settings")
        @XmlElement(name = "answer-mode")
        @Nullable
        List<String> answerMode;

        @XmlElementWrapper(name = "selected-user-profile-index")
        @XmlElement(name = "user-profile-index")
        @Nullable
        List<String> profileIndex;

        @XmlElement(name = "multiplex-support")
        @Nullable
        String multiplex;

        static EntityXml of(PocSettings.Entity entity) {
            EntityXml xml = new EntityXml();
            xml.id = entity.id();
            entity.answerMode().ifPresent(mode -> xml.answerMode = List.of(SimpleValues.word(mode)));
            entity.profileIndex().ifPresent(index -> xml.profileIndex = List.of(Integer.toString(index)));
            xml.multiplex = entity.multiplex() ? "true" : null;
            return xml;
        }

        PocSettings.Entity value() {
            return new PocSettings.Entity(
                    SimpleValues.text(id).orElse(""),
                    first(answerMode).map(EntityXml::mode),
                    first(profileIndex).stream().mapToInt(SimpleValues::count).findFirst(),
                    SimpleValues.text(multiplex).map(SimpleValues::bool).orElse(false));
        }

        /** The procedures have their own words for the two modes, and some clients send those. */
        private static AnswerMode mode(String text) {
            return switch (text.toLowerCase(Locale.ROOT)) {
                case "auto", "auto-answer" -> AnswerMode.AUTOMATIC;
                case "manual-answer" -> AnswerMode.MANUAL;
                default -> SimpleValues.knownWord(AnswerMode.class, "answer-mode", text);
            };
        }

        private static Optional<String> first(@Nullable List<String> texts) {
            return texts == null || texts.isEmpty() ? Optional.empty() : SimpleValues.text(texts.get(0));
        }
    }
}
