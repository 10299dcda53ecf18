package org.callsign.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.TestBodies.CHIEF;
import static org.callsign.codec.TestBodies.part;
import static org.callsign.codec.TestBodies.refusal;
import static org.callsign.codec.TestBodies.xml;

import java.util.stream.Stream;
import org.callsign.codec.Presence.Kind;
import org.callsign.codec.SimpleFilter.Item;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimpleFilterTest {
    private static String document(String include) {
        return "<filter-set xmlns='urn:ietf:params:xml:ns:simple-filter'><ns-bindings>"
                + "<ns-binding prefix='pidf' urn='urn:ietf:params:xml:ns:pidf'/>"
                + "<ns-binding prefix='mcpttPIFA10' urn='urn:3gpp:ns:mcpttPresInfoFA:1.0'/></ns-bindings>"
                + "<filter id='f1'><what><include>" + include + "</include></what></filter></filter-set>";
    }

    private static SimpleFilter filter(String include) {
        return part(SimpleFilter.MEDIA_TYPE, document(include));
    }

    @Test
    void writesBothBindingsAndTheStandardsExpression() {
        assertThat(xml(SimpleFilter.ofTuple(Kind.ALIAS, CHIEF.toString())))
                .isEqualTo(document("//pidf:presence/pidf:tuple[@id='sip:chief@example.org']"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "//pidf:presence/pidf:tuple[@id=\"sip:a@[::1]\"]",
                "\n /presence / tuple [ @id = 'sip:a@[::1]' ]\n",
                "//p:tuple[@p:id='sip:a@[::1]']"
            })
    void findsTheTupleWhateverThePrefixesSpacesAndQuotes(String include) {
        assertThat(filter(include)).isEqualTo(SimpleFilter.ofTuple(Kind.ALIAS, "sip:a@[::1]"));
    }

    @ParameterizedTest
    @CsvSource({
        "//pidf:presence/pidf:groupStatus/@pidf:ModifiedBy, GROUP_STATUS",
        "//presence/additionalData/@groupBroadcastAlias, BROADCAST_ALIAS",
        "//pidf:presence/x:additionalData/@groupRegroupAlias, REGROUP_ALIAS",
        "//pidf:presence[@entity=\"sip:g@h\"]/pidf:additionalData/@pidf:groupCallOngoing, CALL_ONGOING",
        "//pidf:presence/pidf:tuple/pidf:status/pidf:affiliation/@pidf:client [@pidf:status=\"affiliated\"], AFFILIATED_USERS"
    })
    void findsAnItemByItsLocalName(String include, Item item) {
        assertThat(Stream.of(Item.values()).filter(filter(include)::wants)).containsExactly(item);
    }

    @Test
    void theWholeDocumentMeansEveryItem() {
        assertThat(filter("//pidf:presence[@entity=\"sip:groupStatus@[::1]\"]").items())
                .containsExactlyInAnyOrder(Item.values());
        assertThat(Item.values()).allMatch(filter("//something/else")::wants);
    }

    @Test
    void refusesToChooseBetweenTwoTuples() {
        refusal(SimpleFilter.MEDIA_TYPE, document("//tuple[@id='a']</include><include>//tuple[@id='b']"))
                .hasMessage("simple-filter: more than 1 tuple in a filter");
    }
}
