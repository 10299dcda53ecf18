package org.callsign.media.internal.floor;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnpermittedMediaStateTest {
    @ParameterizedTest(name = "{0} -> {1} {2}")
    @CsvSource({
        "MEDIA_WHILE_IDLE,                                LISTENING,     0",
        "MEDIA_WHILE_TAKEN,                               SENDING,       1",
        "MEDIA_WHILE_TAKEN MEDIA_WHILE_TAKEN,             SENDING,       1",
        "MEDIA_WHILE_TAKEN TIMER,                         SENDING,       2",
        "MEDIA_WHILE_TAKEN TIMER TIMER TIMER TIMER TIMER, FORMER_TALKER, 0",
        "MEDIA_WHILE_TAKEN RELEASED,                      TRAILING,      0",
        "MEDIA_WHILE_TAKEN GRANTED,                       LISTENING,     0",
        "LOST_FLOOR MEDIA_WHILE_IDLE,                     TRAILING,      0",
        "LOST_FLOOR MEDIA_WHILE_TAKEN,                    TRAILING,      0",
        "LOST_FLOOR TIMER MEDIA_WHILE_IDLE,               SENDING,       1",
        "RELEASED,                                        LISTENING,     0",
    })
    void revokesMediaThatHasNoPermission(String events, UnpermittedMediaState.Stage stage, int revokes) {
        UnpermittedMediaState unpermittedMedia = UnpermittedMediaState.LISTENING;
        for (String event : events.split(" ")) {
            unpermittedMedia = unpermittedMedia.next(UnpermittedMediaState.Event.valueOf(event));
        }
        assertThat(unpermittedMedia).isEqualTo(new UnpermittedMediaState(stage, revokes));
    }
}
