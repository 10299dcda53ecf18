package org.callsign.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.TestBodies.ANN;
import static org.callsign.codec.TestBodies.BEN;
import static org.callsign.codec.TestBodies.FIRE;
import static org.callsign.codec.TestBodies.part;
import static org.callsign.codec.TestBodies.text;
import static org.callsign.codec.TestBodies.xml;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.codec.PocSettings.AnswerMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmallDocumentsTest {
    @ParameterizedTest
    @ValueSource(strings = {"application/resource-lists+xml", "application/resource-lists"})
    void readsTheEntriesOfAllListsInOrder(String type) {
        assertThat((BodyPart) part(type, """
                <resource-lists><list><list><entry uri="tel:g101"><display-name>G</display-name></entry></list>
                <entry uri="sip:ann@example.org"/></list><list><entry uri="sip:ben@example.org"/></list></resource-lists>""")).isEqualTo(ResourceLists.of(Uri.of("tel:g101"), ANN.uri(), BEN.uri()));
    }

    @Test
    void writesOneListForItsRecipients() {
        ResourceLists lists = ResourceLists.of(BEN.uri());
        assertThat(xml(lists))
                .isEqualTo(
                        "<resource-lists xmlns='urn:ietf:params:xml:ns:resource-lists'><list><entry uri='sip:ben@example.org'/></list></resource-lists>");
        assertThat(Body.of(lists).write().headers()).isEqualTo(Map.of("Content-Disposition", "recipient-list"));
    }

    @Test
    void readsSettingsExtensionsInEitherNamespaceAndWritesThemInTheirOwn() {
        PocSettings settings = new PocSettings(
                List.of(new PocSettings.Entity("7", Optional.of(AnswerMode.AUTOMATIC), OptionalInt.of(2), true)));
        String written =
                "<poc-settings xmlns='urn:oma:params:xml:ns:poc:poc-settings' xmlns:mcs10Set='urn:3gpp:mcsSettings:1.0'>"
                        + "<entity id='7'><am-settings><answer-mode>automatic</answer-mode></am-settings>"
                        + "<mcs10Set:selected-user-profile-index><mcs10Set:user-profile-index>2</mcs10Set:user-profile-index></mcs10Set:selected-user-profile-index>"
                        + "<mcs10Set:multiplex-support>true</mcs10Set:multiplex-support></entity></poc-settings>";
        assertThat(xml(settings)).isEqualTo(written);
        assertThat((BodyPart) part(
                        PocSettings.MEDIA_TYPE, written.replace("mcs10Set:", "").replace("automatic", "auto-answer")))
                .isEqualTo(settings);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-command"})
    void readsACommandByItsElementOrTypeNames(String suffix) {
        String command =
                "<command-list xmlns='urn:3gpp:ns:affiliationCommand:1.0'><affiliate%s><group>sip:fire@example.org</group></affiliate%1$s>"
                        + "<de-affiliate%1$s><group>tel:g1</group><group>tel:g2</group></de-affiliate%1$s></command-list>";
        BodyPart read = part(AffiliationCommand.MEDIA_TYPE, command.formatted(suffix));
        assertThat(read)
                .isEqualTo(new AffiliationCommand(List.of(FIRE), List.of(GroupId.of("tel:g1"), GroupId.of("tel:g2"))));
        assertThat(xml(read)).isEqualTo(command.formatted(""));
    }

    @Test
    void writesAFloorRequestForAnInfoPackage() {
        FloorRequest request = new FloorRequest(
                FloorRequest.FloorType.DUAL,
                4294967295L,
                9,
                ANN,
                new FloorRequest.TrackInfo(true, "dispatcher", List.of(7L)),
                0x8000);
        assertThat(xml(request))
                .isEqualTo(
                        "<mcptt-floor-request xmlns='urn:3gpp:ns:mcpttFloorRequest:1.0'><floor-type>dual</floor-type>"
                                + "<ssrc>4294967295</ssrc><floor-priority>9</floor-priority><user-id>sip:ann@example.org</user-id>"
                                + "<track-info><queueing-capability>1</queueing-capability><participant-type>dispatcher</participant-type>"
                                + "<floor-participant-reference>7</floor-participant-reference></track-info><floor-indicator>32768</floor-indicator></mcptt-floor-request>");
        assertThat(text(McpttInfo.EMPTY, request))
                .contains("floor-request+xml\r\nContent-Disposition: Info-Package\r\n\r\n");
    }
}
