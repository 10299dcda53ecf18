package org.callsign.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.TestBodies.ANN;
import static org.callsign.codec.TestBodies.BEN;
import static org.callsign.codec.TestBodies.CHIEF;
import static org.callsign.codec.TestBodies.FIRE;
import static org.callsign.codec.TestBodies.part;
import static org.callsign.codec.TestBodies.xml;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.callsign.api.UserId;
import org.callsign.codec.Presence.Affiliation;
import org.callsign.codec.Presence.FunctionalAlias;
import org.callsign.codec.Presence.Kind;
import org.callsign.codec.Presence.Tuple;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PresenceTest {
    private static final String AFFILIATION = "xmlns:mcpttPI10='urn:3gpp:ns:mcpttPresInfo:1.0'";
    private static final String ALIAS = "xmlns:mcpttPIFA10='urn:3gpp:ns:mcpttPresInfoFA:1.0'";
    private static final Instant LATER = Instant.parse("2160-03-01T08:00:00Z");
    private static final Presence TAKE_OVER = Presence.ofAliases(
                    ANN.uri(),
                    List.of(Tuple.ofAliases("radio-7", List.of(FunctionalAlias.of(CHIEF)))
                            .withTakeOver(true)))
            .withPId("p1");

    private static String document(String namespaces, String children) {
        return "<presence xmlns='urn:ietf:params:xml:ns:pidf' " + namespaces + " entity='sip:ann@example.org'>"
                + children + "</presence>";
    }

    private static Presence presence(String namespaces, String children) {
        return part(Presence.MEDIA_TYPE, document(namespaces, children));
    }

    @Test
    void writesAffiliationsWithTheStandardsPrefixAndThePIdLast() {
        Affiliation fire =
                Affiliation.of(FIRE).withStatus(Affiliation.AFFILIATED).withExpires(LATER);
        assertThat(xml(Presence.ofAffiliations(ANN.uri(), List.of(Tuple.ofAffiliations("radio-7", List.of(fire))))
                        .withPId("p1")))
                .isEqualTo(document(
                        AFFILIATION,
                        "<tuple id='radio-7'><status>"
                                + "<mcpttPI10:affiliation group='sip:fire@example.org' status='affiliated' expires='2160-03-01T08:00:00Z'/>"
                                + "</status></tuple><mcpttPI10:p-id>p1</mcpttPI10:p-id>"));
    }

    @Test
    void writesAliasesAndTakeOverInsideTheStatus() {
        assertThat(xml(TAKE_OVER))
                .isEqualTo(document(
                        ALIAS,
                        "<tuple id='radio-7'><status>"
                                + "<mcpttPIFA10:functionalAlias functionalAliasID='sip:chief@example.org'/>"
                                + "<mcpttPIFA10:take-over>true</mcpttPIFA10:take-over></status></tuple>"
                                + "<mcpttPIFA10:p-id-fa>p1</mcpttPIFA10:p-id-fa>"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<status><%sfunctionalAlias %s/><%1$stake-over>true</%1$stake-over></status>",
                "<status><%sfucntionalAlias %s/></status><%1$stake-over>1</%1$stake-over>",
                "<%sfunctionalAlias %s/><status><%1$stake-over>true</%1$stake-over></status>",
                "<%sfucntionalAlias %s/><%1$stake-over>true</%1$stake-over>"
            })
    void readsTheDraftsSpellingsAndPlacesUnderAnyPrefixOrNone(String form) {
        for (String prefix : List.of("mcpttPI10:", "")) {
            String children = "<%sp-id-fa>p1</%1$sp-id-fa><tuple id='radio-7'>" + form + "</tuple>";
            String body = children.replace("<%sf", "<%1$sf")
                    .replace(" %s/", " functionalAliasID='sip:chief@example.org'/")
                    .formatted(prefix);
            String namespace = prefix.isEmpty() ? "" : "xmlns:mcpttPI10='urn:3gpp:ns:mcpttPresInfoFA:1.0'";
            assertThat((BodyPart) part(
                            Presence.MEDIA_TYPE,
                            "<presence " + namespace + " entity='sip:ann@example.org'>" + body + "</presence>"))
                    .isEqualTo(TAKE_OVER);
        }
    }

    @Test
    void tellsEmptyDocumentsApartByTheNamespaceThatTheyDeclare() {
        String empty = "<tuple id='t'><status/></tuple>";
        assertThat(presence(ALIAS, empty).kind()).isEqualTo(Kind.ALIAS);
        assertThat(presence(AFFILIATION, empty).kind()).isEqualTo(Kind.AFFILIATION);
        assertThat(presence(ALIAS + " " + AFFILIATION, empty).kind()).isEqualTo(Kind.AFFILIATION);
        assertThat(presence("", empty).kind()).isEqualTo(Kind.AFFILIATION);
        assertThat(presence("", empty + "<p-id-fa>1</p-id-fa>").kind()).isEqualTo(Kind.ALIAS);
    }

    @Test
    void aMembersAliasDoesNotMakeAnAliasDocument() {
        String alias =
                "<tuple id='t'><status><%sfunctionalAlias functionalAliasID='sip:chief@example.org'/>%s</status></tuple>";
        Presence qualified = presence(AFFILIATION, alias.formatted("mcpttPI10:", ""));
        assertThat(qualified.kind()).isEqualTo(Kind.AFFILIATION);
        assertThat(qualified.aliases()).containsExactly(FunctionalAlias.of(CHIEF));
        assertThat(presence("", alias.formatted("", "<affiliation client='c'/>"))
                        .kind())
                .isEqualTo(Kind.AFFILIATION);
    }

    @ParameterizedTest
    @ValueSource(strings = {"2160-03-01T08:00:00Z", "2160-03-01T10:00:00.000+02:00", "2160-03-01T08:00:00"})
    void readsAnExpiryInAnyZone(String time) {
        assertThat(presence(
                                AFFILIATION,
                                "<tuple><status><affiliation mcpttPI10:expires='" + time + "'/></status></tuple>")
                        .affiliations()
                        .get(0)
                        .expires())
                .contains(LATER);
    }

    @Test
    void skipsForeignElementsEvenIfTheirNamesAreOurs() {
        Presence presence = presence(
                "xmlns:v='urn:vendor' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'",
                "<v:tuple id='x'/><note>hi</note><tuple id='t' v:id='u' xsi:nil='true' xsi:type='listXml'><status><basic>open</basic><v:affiliation group='?'/></status></tuple>");
        assertThat(presence.tuples()).containsExactly(Tuple.ofAffiliations("t", List.of()));
    }

    @Test
    void findsHoldersWhetherTuplesAreNamedAfterTheAliasOrTheUser() {
        Tuple byAlias =
                Tuple.ofAliases("sip:chief@EXAMPLE.org", List.of(FunctionalAlias.of(ANN), FunctionalAlias.of(BEN)));
        Tuple byUser = Tuple.ofAliases(BEN.toString(), List.of(FunctionalAlias.of(UserId.of("urn:uuid:1"))));
        Tuple gone = Tuple.ofAliases(ANN.toString(), List.of());
        assertThat(Presence.ofAliases(CHIEF.uri(), List.of(byAlias)).holders()).containsExactly(ANN, BEN);
        assertThat(Presence.ofAliases(CHIEF.uri(), List.of(gone, byUser)).holders())
                .containsExactly(BEN);
    }

    @Test
    void readsGroupDynamicData() {
        Presence presence = presence(
                AFFILIATION,
                "<mcpttPI10:additionalData groupCallOngoing='1' groupRegroupAlias='sip:chief@example.org'/>"
                        + "<mcpttPI10:groupStatus ModifiedBy='sip:ben@example.org'> in-peril </mcpttPI10:groupStatus>");
        assertThat(presence.groupStatus()).contains(new Presence.GroupStatus("in-peril", Optional.of(BEN)));
        assertThat(presence.additionalData())
                .contains(new Presence.AdditionalData(Optional.empty(), Optional.of(CHIEF.uri()), Optional.of(true)));
    }
}
