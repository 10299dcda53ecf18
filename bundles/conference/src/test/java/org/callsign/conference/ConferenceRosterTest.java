package org.callsign.conference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.ConferenceInfo;
import org.callsign.codec.ConferenceInfo.User;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sizes that a roster is cut by, against what the codec really writes. */
class ConferenceRosterTest {
    private static final GroupId GROUP = GroupId.of("sip:fire@example.org");
    private static final Uri SESSION = Uri.of("sip:controlling@example.org;gr=1");
    private static final RosterSubscriptionKey KEY =
            new RosterSubscriptionKey(GROUP, SESSION, SESSION, UserId.of("sip:ann@example.org"), false);

    private static ConferenceRoster roster(int size, String name, boolean aliases) {
        return new ConferenceRoster(IntStream.range(1000, 1000 + size)
                .mapToObj(i -> User.of(
                        UserId.of("sip:" + name + i + "@example.org"),
                        ConferenceInfo.Status.CONNECTED,
                        Optional.of(AliasId.of("sip:" + name + "@example.org")).filter(alias -> aliases)))
                .toList());
    }

    @ParameterizedTest
    @CsvSource({
        "user, false, false, 60000",
        "user, true, false, 60000",
        "Zürich&日本, true, false, 60000",
        "user, true, true, 510000"
    })
    void everyPieceFitsItsTransportAndTogetherTheyAreTheRoster(
            String name, boolean aliases, boolean reliable, int limit) {
        ConferenceRoster roster = roster(2100, name, aliases);

        List<List<User>> pieces = roster.pieces(reliable);

        assertThat(pieces).hasSizeGreaterThan(1);
        assertThat(pieces.stream().flatMap(List::stream).toList()).isEqualTo(roster.users());
        assertThat(ConferenceMessages.notification(KEY, roster.document(GROUP, true, 1, pieces.get(0)))
                        .write()
                        .length())
                .isBetween(limit / 2, limit);
        assertThat(pieces.subList(0, pieces.size() - 1)).allMatch(ConferenceRoster::fillsAPiece);
    }

    @Test
    void about350UsersGoInOneDatagram() {
        assertThat(roster(350, "user", false).isSmall()).isTrue();
        assertThat(roster(360, "user", false).isSmall()).isFalse();
    }

    @Test
    void subscribersShareThePiecesAndTheChanges() {
        ConferenceRoster before = roster(400, "user", false);
        ConferenceRoster after = roster(401, "user", false);

        assertThat(after.pieces(false)).isSameAs(after.pieces(false));
        assertThat(after.changesSince(before))
                .isSameAs(after.changesSince(before))
                .containsExactly(after.users().subList(400, 401));
    }
}
