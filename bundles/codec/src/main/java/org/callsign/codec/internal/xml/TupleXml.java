package org.callsign.codec.internal.xml;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlType;
import java.util.ArrayList;
import java.util.List;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.codec.Presence;
import org.callsign.codec.Presence.Affiliation;
import org.callsign.codec.Presence.FunctionalAlias;
import org.callsign.codec.internal.BodyLimits;
import org.callsign.codec.internal.SimpleValues;
import org.jspecify.annotations.Nullable;

/** A PIDF tuple. */
@XmlType(propOrder = {"statuses", "strayAliases", "misspeltStrayAliases", "strayTakeOver"})
final class TupleXml {
    @XmlAttribute
    @Nullable
    String id;

    @XmlElement(name = "status")
    List<StatusXml> statuses = new ArrayList<>();

    // The draft of 9A.3.1.2 puts these beside the status.
    @XmlElement(name = "functionalAlias")
    List<AliasXml> strayAliases = new ArrayList<>();

    @XmlElement(name = "fucntionalAlias")
    List<AliasXml> misspeltStrayAliases = new ArrayList<>();

    @XmlElement(name = "take-over")
    @Nullable
    String strayTakeOver;

    static TupleXml of(Presence.Tuple tuple) {
        StatusXml status = new StatusXml();
        status.affiliations =
                tuple.affiliations().stream().map(AffiliationXml::of).toList();
        status.aliases = tuple.aliases().stream().map(AliasXml::of).toList();
        status.takeOver = tuple.takeOver() ? "true" : null;
        TupleXml xml = new TupleXml();
        xml.id = tuple.id();
        xml.statuses.add(status);
        return xml;
    }

    Presence.Tuple value() {
        List<Affiliation> affiliations = new ArrayList<>();
        List<AliasXml> aliases = new ArrayList<>();
        boolean takeOver = isTrue(strayTakeOver);
        for (StatusXml status : statuses) {
            status.affiliations.forEach(affiliation -> affiliations.add(affiliation.value()));
            aliases.addAll(status.aliases);
            aliases.addAll(status.misspeltAliases);
            takeOver |= isTrue(status.takeOver);
        }
        aliases.addAll(strayAliases);
        aliases.addAll(misspeltStrayAliases);
        // An alias may have any number of holders, but what one user asks for is limited.
        int asked = affiliations.size()
                + (int) aliases.stream().filter(alias -> alias.id != null).count();
        BodyLimits.check("entries in a tuple", asked, BodyLimits.LIST_ENTRIES);
        return new Presence.Tuple(
                SimpleValues.text(id).orElse(""),
                affiliations,
                aliases.stream().map(AliasXml::value).toList(),
                takeOver);
    }

    private static boolean isTrue(@Nullable String text) {
        return SimpleValues.text(text).map(SimpleValues::bool).orElse(false);
    }

    @XmlType(propOrder = {"affiliations", "aliases", "misspeltAliases", "takeOver"})
    static final class StatusXml {
        @XmlElement(name = "affiliation")
        List<AffiliationXml> affiliations = new ArrayList<>();

        @XmlElement(name = "functionalAlias")
        List<AliasXml> aliases = new ArrayList<>();

        @XmlElement(name = "fucntionalAlias")
        List<AliasXml> misspeltAliases = new ArrayList<>();

        @XmlElement(name = "take-over")
        @Nullable
        String takeOver;
    }

    static final class AffiliationXml {
        @XmlAttribute
        @Nullable
        String group;

        @XmlAttribute
        @Nullable
        String client;

        @XmlAttribute
        @Nullable
        String status;

        @XmlAttribute
        @Nullable
        String expires;

        static AffiliationXml of(Affiliation value) {
            AffiliationXml xml = new AffiliationXml();
            xml.group = XmlPartBinding.text(value.group());
            xml.client = XmlPartBinding.text(value.client());
            xml.status = XmlPartBinding.text(value.status());
            xml.expires = XmlPartBinding.text(value.expires());
            return xml;
        }

        Affiliation value() {
            return new Affiliation(
                    SimpleValues.text(group).map(GroupId::of),
                    SimpleValues.text(client).map(ClientId::new),
                    SimpleValues.text(status),
                    SimpleValues.text(expires).map(SimpleValues::instant));
        }
    }

    static final class AliasXml {
        @XmlAttribute(name = "functionalAliasID")
        @Nullable
        String id;

        @XmlAttribute
        @Nullable
        String user;

        @XmlAttribute
        @Nullable
        String status;

        @XmlAttribute
        @Nullable
        String expires;

        static AliasXml of(FunctionalAlias value) {
            AliasXml xml = new AliasXml();
            xml.id = XmlPartBinding.text(value.id());
            xml.user = XmlPartBinding.text(value.user());
            xml.status = XmlPartBinding.text(value.status());
            xml.expires = XmlPartBinding.text(value.expires());
            return xml;
        }

        FunctionalAlias value() {
            return new FunctionalAlias(
                    SimpleValues.text(id).map(AliasId::of),
                    SimpleValues.text(user),
                    SimpleValues.text(status),
                    SimpleValues.text(expires).map(SimpleValues::instant));
        }
    }
}
