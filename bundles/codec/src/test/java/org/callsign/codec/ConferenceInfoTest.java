package org.callsign.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.TestBodies.ANN;
import static org.callsign.codec.TestBodies.BEN;
import static org.callsign.codec.TestBodies.CHIEF;
import static org.callsign.codec.TestBodies.FIRE;
import static org.callsign.codec.TestBodies.part;
import static org.callsign.codec.TestBodies.xml;

import java.util.List;
import java.util.Optional;
import org.callsign.codec.ConferenceInfo.State;
import org.callsign.codec.ConferenceInfo.Status;
import org.callsign.codec.ConferenceInfo.User;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConferenceInfoTest {
    private static final User CHIEF_ANN = User.of(ANN, Status.ON_HOLD, Optional.of(CHIEF));
    private static final ConferenceInfo CHANGE =
            ConferenceInfo.partial(FIRE, 4294967295L, List.of(CHIEF_ANN, User.deleted(BEN)));
    private static final String CHANGE_XML = "<conference-info xmlns='urn:ietf:params:xml:ns:conference-info'"
            + " xmlns:mcpttConfInfo='urn:3gpp:ns:mcpttConfInfo:1.0' entity='sip:fire@example.org' state='partial' version='4294967295'>"
            + "<users state='partial'><user entity='sip:ann@example.org'><endpoint entity='sip:ann@example.org'><status>on-hold</status>"
            + "<mcpttConfInfo:functional-alias>sip:chief@example.org</mcpttConfInfo:functional-alias></endpoint></user>"
            + "<user entity='sip:ben@example.org' state='deleted'/></users></conference-info>";

    @Test
    void writesAChangeWithTheAliasLastAndTheUserAsItsEndpoint() {
        assertThat(xml(CHANGE)).isEqualTo(CHANGE_XML);
    }

    @ParameterizedTest
    @ValueSource(strings = {"application/conference-info+xml", "application/conference-info"})
    void readsTheTypeWithOrWithoutItsSuffix(String type) {
        assertThat((BodyPart) part(type, CHANGE_XML)).isEqualTo(CHANGE);
    }

    private static ConferenceInfo document(String state, String content) {
        return part(
                ConferenceInfo.MEDIA_TYPE,
                "<conference-info entity='sip:fire@example.org' state='%s' version='1'>%s</conference-info>"
                        .formatted(state, content));
    }

    private static String content(ConferenceInfo document) {
        return xml(document).replaceAll("</?conference-info[^>]*>", "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
    <users state='full'><user entity='a:b'/></users>                | a:b
    <users><user entity='a:b'/></users>                             | a:b
    <users state='partial'><user entity='a:b'/></users>             | a:a a:b
    <users><user entity='a:b' state='partial'/></users>             | a:a a:b
    <users state='deleted'/>                                        | ""
    <conference-state><user-count>1</user-count></conference-state> | a:a
    """)
    void theStateOfItsUsersSaysWhetherAPartialDocumentReplacesThem(String change, String expected) {
        ConferenceInfo roster =
                document("full", "<users><user entity='a:a'/></users>").apply(document("partial", change));

        assertThat(String.join(
                        " ",
                        roster.users().stream()
                                .map(user -> user.id().toString())
                                .toList()))
                .isEqualTo(expected);
        assertThat(roster.users()).allMatch(user -> user.state() == State.FULL);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
    <endpoint entity='e' state='deleted'/>                        | ""
    <endpoint entity='e'><status>on-hold</status></endpoint>      | <endpoint entity='e'><status>on-hold</status></endpoint>
    <endpoint entity='e' state='partial'><referred/></endpoint>   | <endpoint entity='e'><referred/><status>connected</status><media id='1'/></endpoint>
    <endpoint entity='e' state='partial'><media id='2'/></endpoint> | <endpoint entity='e'><status>connected</status><media id='1'/><media id='2'/></endpoint>
    <endpoint entity='e' state='deleted'/><endpoint entity='f'/>  | <endpoint entity='f'/>
    """)
    void aChangeIsAppliedAtEveryLevel(String change, String expected) {
        String user = "<user entity='a:a'><display-text>Ann</display-text>%s</user>";
        ConferenceInfo before = document(
                "full",
                "<users>" + user.formatted("<endpoint entity='e'><status>connected</status><media id='1'/></endpoint>")
                        + "</users>");

        ConferenceInfo after = before.apply(document(
                "partial", "<users state='partial'><user entity='a:a' state='partial'>" + change + "</user></users>"));

        assertThat(content(after)).isEqualTo("<users>" + user.formatted(expected) + "</users>");
    }

    @Test
    void writesWhatItReadsButDoesNotUse() {
        String content = "<conference-state><locked>true</locked></conference-state><users><user entity='a:a'>"
                + "<display-text xml:lang='de'>Zürich &amp; co</display-text>"
                + "<e:unit xmlns:e='urn:v' xmlns:a0='urn:w' a0:kind='x'>7</e:unit></user></users><sidebars-by-ref/>";

        assertThat(content(document("full", content))).isEqualTo(content);
    }

    @Test
    void keepsOnlyWhatItUsesOfAnElementThatIsTooLarge() {
        String text = "<display-text>" + "x".repeat(ConferenceInfo.KEPT_BYTES) + "</display-text>";

        assertThat(content(document(
                        "full",
                        "<host-info>" + text + "</host-info><conference-state/><users><user entity='a:a'>" + text
                                + "</user></users>")))
                .isEqualTo("<conference-state/><users><user entity='a:a'/></users>");
    }

    @Test
    void appliesChangesToARoster() {
        ConferenceInfo roster = ConferenceInfo.full(FIRE, 1, List.of(User.of(BEN, Status.CONNECTED, Optional.empty())))
                .apply(CHANGE);
        assertThat(roster).isEqualTo(ConferenceInfo.full(FIRE, CHANGE.version(), List.of(CHIEF_ANN)));

        User resumed = new User(ANN, State.PARTIAL, Optional.of(Status.CONNECTED), Optional.empty(), List.of());
        assertThat(roster.apply(ConferenceInfo.partial(FIRE, 5, List.of(resumed)))
                        .users())
                .containsExactly(User.of(ANN, Status.CONNECTED, Optional.of(CHIEF)));
        assertThat(roster.apply(ConferenceInfo.full(FIRE, 6, List.of())).users())
                .isEmpty();
    }
}
