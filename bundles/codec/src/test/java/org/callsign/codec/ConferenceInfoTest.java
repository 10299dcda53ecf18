package org.callsign.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.Bodies.ANN;
import static org.callsign.codec.Bodies.BEN;
import static org.callsign.codec.Bodies.CHIEF;
import static org.callsign.codec.Bodies.FIRE;
import static org.callsign.codec.Bodies.part;
import static org.callsign.codec.Bodies.xml;

import java.util.List;
import java.util.Optional;
import org.callsign.codec.ConferenceInfo.State;
import org.callsign.codec.ConferenceInfo.Status;
import org.callsign.codec.ConferenceInfo.User;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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
        assertThat((Part) part(type, CHANGE_XML)).isEqualTo(CHANGE);
    }

    @Test
    void aPartialDocumentThatReplacesItsUsersIsFull() {
        ConferenceInfo info =
                part(ConferenceInfo.MEDIA_TYPE, CHANGE_XML.replace("<users state='partial'>", "<users state='full'>"));
        assertThat(info.state()).isEqualTo(State.FULL);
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
