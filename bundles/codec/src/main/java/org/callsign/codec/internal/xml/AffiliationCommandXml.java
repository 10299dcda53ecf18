package org.callsign.codec.internal.xml;

import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.codec.AffiliationCommand;
import org.callsign.codec.internal.BodyLimits;

/** An affiliation command (TS 24.379 F.4). */
@XmlType(propOrder = {"affiliate", "deaffiliate", "affiliateCommand", "deaffiliateCommand"})
final class AffiliationCommandXml implements XmlPartBinding.Document {
    private static final XmlNamespaces NAMESPACES = XmlNamespaces.of("urn:3gpp:ns:affiliationCommand:1.0");

    @XmlElement
    List<GroupsXml> affiliate = new ArrayList<>();

    @XmlElement(name = "de-affiliate")
    List<GroupsXml> deaffiliate = new ArrayList<>();

    // The prose of F.4.3 calls the elements by the names of their types.
    @XmlElement(name = "affiliate-command")
    List<GroupsXml> affiliateCommand = new ArrayList<>();

    @XmlElement(name = "de-affiliate-command")
    List<GroupsXml> deaffiliateCommand = new ArrayList<>();

    static AffiliationCommandXml of(AffiliationCommand command) {
        AffiliationCommandXml xml = new AffiliationCommandXml();
        xml.affiliate = elements(command.affiliate());
        xml.deaffiliate = elements(command.deaffiliate());
        return xml;
    }

    @Override
    public XmlNamespaces namespaces() {
        return NAMESPACES;
    }

    @Override
    public AffiliationCommand toPart(XmlReader xml) {
        return new AffiliationCommand(groups(affiliate, affiliateCommand), groups(deaffiliate, deaffiliateCommand));
    }

    private static List<GroupsXml> elements(List<GroupId> groups) {
        GroupsXml xml = new GroupsXml();
        xml.groups = groups.stream().map(GroupId::toString).toList();
        return groups.isEmpty() ? List.of() : List.of(xml);
    }

    private static List<GroupId> groups(List<GroupsXml> some, List<GroupsXml> more) {
        List<String> groups = Stream.concat(some.stream(), more.stream())
                .flatMap(xml -> xml.groups.stream())
                .toList();
        BodyLimits.check("groups", groups.size(), BodyLimits.LIST_ENTRIES);
        return groups.stream().map(GroupId::of).toList();
    }

    static final class GroupsXml {
        @XmlElement(name = "group")
        List<String> groups = new ArrayList<>();
    }
}
