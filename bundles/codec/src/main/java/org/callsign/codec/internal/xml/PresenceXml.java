package org.callsign.codec.internal.xml;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlType;
import jakarta.xml.bind.annotation.XmlValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Presence;
import org.callsign.codec.Presence.Kind;
import org.callsign.codec.internal.SimpleValues;
import org.jspecify.annotations.Nullable;

/** PIDF (RFC 3863) with the extensions of TS 24.379 9.3.1.2 and 9A.3.1.2. */
@XmlType(propOrder = {"tuples", "groupStatus", "additionalData", "pId", "pIdFa"})
final class PresenceXml implements XmlPartBinding.Document {
    private static final String PIDF = "urn:ietf:params:xml:ns:pidf";
    private static final Set<String> EXTENSIONS =
            Set.of("affiliation", "functionalAlias", "take-over", "groupStatus", "additionalData", "p-id", "p-id-fa");

    static final XmlNamespaces AFFILIATION =
            new XmlNamespaces(PIDF, "mcpttPI10", "urn:3gpp:ns:mcpttPresInfo:1.0", EXTENSIONS);
    static final XmlNamespaces ALIAS =
            new XmlNamespaces(PIDF, "mcpttPIFA10", "urn:3gpp:ns:mcpttPresInfoFA:1.0", EXTENSIONS);

    @XmlAttribute
    @Nullable
    String entity;

    @XmlElement(name = "tuple")
    List<TupleXml> tuples = new ArrayList<>();

    @XmlElement
    @Nullable
    GroupStatusXml groupStatus;

    @XmlElement
    @Nullable
    AdditionalDataXml additionalData;

    @XmlElement(name = "p-id")
    @Nullable
    String pId;

    @XmlElement(name = "p-id-fa")
    @Nullable
    String pIdFa;

    private XmlNamespaces xmlNamespaces = AFFILIATION;

    static XmlNamespaces namespacesOf(Kind kind) {
        return kind == Kind.ALIAS ? ALIAS : AFFILIATION;
    }

    static PresenceXml of(Presence presence) {
        PresenceXml xml = new PresenceXml();
        xml.xmlNamespaces = namespacesOf(presence.kind());
        xml.entity = presence.entity().toString();
        xml.tuples = presence.tuples().stream().map(TupleXml::of).toList();
        xml.groupStatus = presence.groupStatus().map(GroupStatusXml::of).orElse(null);
        xml.additionalData =
                presence.additionalData().map(AdditionalDataXml::of).orElse(null);
        if (presence.kind() == Kind.ALIAS) {
            xml.pIdFa = XmlPartBinding.text(presence.pId());
        } else {
            xml.pId = XmlPartBinding.text(presence.pId());
        }
        return xml;
    }

    @Override
    public XmlNamespaces namespaces() {
        return xmlNamespaces;
    }

    @Override
    public Presence toPart(XmlReader xml) {
        List<Presence.Tuple> values = tuples.stream().map(TupleXml::value).toList();
        return new Presence(
                kind(xml, values),
                Uri.of(SimpleValues.required("entity", entity)),
                values,
                SimpleValues.text(pIdFa).or(() -> SimpleValues.text(pId)),
                Optional.ofNullable(groupStatus).flatMap(GroupStatusXml::value),
                Optional.ofNullable(additionalData).map(AdditionalDataXml::value));
    }

    /** Goes by the namespaces in use; failing that by the elements; and failing that by the namespaces declared. */
    private Kind kind(XmlReader xml, List<Presence.Tuple> values) {
        if (xml.uses(ALIAS.extensionNamespace())) {
            return Kind.ALIAS;
        }
        if (xml.uses(AFFILIATION.extensionNamespace())
                || values.stream().anyMatch(tuple -> !tuple.affiliations().isEmpty())) {
            return Kind.AFFILIATION;
        }
        boolean aliasElements = pIdFa != null
                || values.stream().anyMatch(tuple -> !tuple.aliases().isEmpty());
        boolean aliasDeclared =
                xml.declares(ALIAS.extensionNamespace()) && !xml.declares(AFFILIATION.extensionNamespace());
        return aliasElements || aliasDeclared ? Kind.ALIAS : Kind.AFFILIATION;
    }

    static final class GroupStatusXml {
        @XmlAttribute(name = "ModifiedBy")
        @Nullable
        String modifiedBy;

        @XmlValue
        @Nullable
        String status;

        static GroupStatusXml of(Presence.GroupStatus value) {
            GroupStatusXml xml = new GroupStatusXml();
            xml.modifiedBy = XmlPartBinding.text(value.modifiedBy());
            xml.status = value.status();
            return xml;
        }

        Optional<Presence.GroupStatus> value() {
            return SimpleValues.text(status)
                    .map(text -> new Presence.GroupStatus(
                            text, SimpleValues.text(modifiedBy).map(UserId::of)));
        }
    }

    static final class AdditionalDataXml {
        @XmlAttribute
        @Nullable
        String groupBroadcastAlias;

        @XmlAttribute
        @Nullable
        String groupRegroupAlias;

        @XmlAttribute
        @Nullable
        String groupCallOngoing;

        static AdditionalDataXml of(Presence.AdditionalData value) {
            AdditionalDataXml xml = new AdditionalDataXml();
            xml.groupBroadcastAlias = XmlPartBinding.text(value.broadcastAlias());
            xml.groupRegroupAlias = XmlPartBinding.text(value.regroupAlias());
            xml.groupCallOngoing = XmlPartBinding.text(value.callOngoing());
            return xml;
        }

        Presence.AdditionalData value() {
            return new Presence.AdditionalData(
                    SimpleValues.text(groupBroadcastAlias).map(Uri::of),
                    SimpleValues.text(groupRegroupAlias).map(Uri::of),
                    SimpleValues.text(groupCallOngoing).map(SimpleValues::bool));
        }
    }
}
