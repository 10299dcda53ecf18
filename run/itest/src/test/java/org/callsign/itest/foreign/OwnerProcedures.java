package org.callsign.itest.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.itest.foreign.ForeignBody.callingUser;
import static org.callsign.itest.foreign.ForeignBody.draftInfo;
import static org.callsign.itest.foreign.ForeignBody.filter;
import static org.callsign.itest.foreign.ForeignBody.info;
import static org.callsign.itest.foreign.ForeignBody.plain;
import static org.callsign.itest.foreign.ForeignBody.presence;
import static org.callsign.itest.foreign.ForeignBody.target;
import static org.callsign.itest.foreign.ForeignBody.tuple;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Callsign owns the group or the alias, and the peer serves the user. */
abstract class OwnerProcedures extends ForeignProcedures {
    private static final String AFFILIATED_USERS =
            "//pidf:presence/pidf:tuple/pidf:status/pidf:affiliation/@pidf:client [@pidf:status=\"affiliated\"]";

    OwnerProcedures(ForeignNetwork network) {
        super(network);
    }

    /** 9.2.2.3.3 to 9.2.2.3.5. The peer never uses an entity tag. */
    @Test
    void anAffiliationIsReportedWithItsPIdAndThenRemoved() {
        ForeignDialog status = subscribe(MAX, info(target(joint), callingUser(sam)), filter("aff", tuple(sam)));
        assertThat(status.next("NOTIFY").select("//aff:affiliation")).isEmpty();

        ForeignMessage accepted = publishAffiliation(sam, MAX);
        assertThat(accepted.header("Expires")).isEqualTo(MAX);
        assertThat(accepted.header("SIP-ETag")).isNotEmpty();
        ForeignMessage notify = status.next("NOTIFY");
        assertThat(notify.select("/pidf:presence/@entity")).containsExactly(joint);
        assertThat(notify.select("//pidf:tuple[@id='" + sam + "']/pidf:status/aff:affiliation[@expires]/@client"))
                .containsExactly(clientOf(sam));
        assertThat(notify.select("/pidf:presence/aff:p-id")).containsExactly("p-" + MAX);

        publishAffiliation(sam, "0");
        assertThat(status.next("NOTIFY").select("//aff:affiliation")).isEmpty();
    }

    /** RFC 6665 8.2.1. */
    @Test
    void aNotifyRepeatsTheIdOfTheEvent() {
        ForeignDialog status = fromParticipating(NORTH_CF)
                .succeed(
                        "SUBSCRIBE",
                        PRESENCE.replace("o: presence", "o: presence;id=7") + MAX,
                        info(target(joint), callingUser(sam)),
                        filter("aff", tuple(sam)));
        assertThat(status.next("NOTIFY").header("Event")).isEqualTo("presence;id=7");
    }

    /** RFC 3261 18.2.2 and 12.2.1.1. That a response follows Via, every test shows: nothing reads the source port. */
    @Test
    void aNotifyGoesToTheSubscribersContactAndNotToItsAddress() {
        ForeignDialog status = subscribe(MAX, info(target(joint), callingUser(sam)), filter("aff", tuple(sam)));
        ForeignMessage notify = status.next("NOTIFY");
        assertThat(notify.requestUri()).isEqualTo(status.session());
        assertThat(notify.port()).isEqualTo(peer.ports().contact());

        status.succeed("SUBSCRIBE", "o: presence\nExpires: 0");
        assertThat(status.next("NOTIFY").header("Subscription-State")).startsWith("terminated");
    }

    /** 9.2.2.3.3 steps 3 to 5, 9.2.2.3.9 steps 3 to 5, and 9A.2.2.3.7 steps 3 and 4. */
    @ParameterizedTest
    @CsvSource({
        "PUBLISH,   aff, joint,   sam,      3600,       423",
        "PUBLISH,   aff, nothing, sam,      4294967295, 403",
        "PUBLISH,   aff, joint,   stranger, 4294967295, 403",
        "PUBLISH,   fa,  chief,   stranger, 4294967295, 403",
        "SUBSCRIBE, aff, joint,   sam,      3600,       423",
        "SUBSCRIBE, aff, nothing, sam,      4294967295, 403",
        "SUBSCRIBE, aff, joint,   stranger, 4294967295, 403",
        "SUBSCRIBE, fa,  chief,   sam,      3600,       423",
        "SUBSCRIBE, fa,  nothing, sam,      0,          403"
    })
    void refuses(String method, String prefix, String name, String userName, String expires, String outcome) {
        String id = north(name);
        String user = south(userName);
        boolean alias = prefix.equals("fa");
        String status = alias ? holder(user) : "<aff:affiliation client='" + clientOf(user) + "'/>";
        ForeignBody body = method.equals("PUBLISH")
                ? presence(prefix, id, user, status, "p")
                : filter(prefix, alias ? tuple(id) : AFFILIATED_USERS);
        ForeignMessage refusal = fromParticipating(NORTH_CF)
                .send(method, PRESENCE + expires, info(target(id), callingUser(user)), body)
                .expect(outcome);
        assertThat(refusal.header("Min-Expires")).isEqualTo(outcome.equals("423") ? MAX : "");
    }

    /** 9.2.2.3.3 steps 7 and 8. */
    @Test
    void aDocumentAboutAnotherGroupOrUserGets200AndChangesNothing() {
        String status = "<aff:affiliation client='" + clientOf(sam) + "'/>";
        for (ForeignBody pidf :
                List.of(presence("aff", harbour, sam, status, "p"), presence("aff", joint, sue, status, "p"))) {
            fromParticipating(NORTH_CF).succeed("PUBLISH", PRESENCE + MAX, info(target(joint), callingUser(sam)), pidf);
        }
        ForeignDialog fetch = subscribe("0", info(target(joint), callingUser(sam)), filter("aff", AFFILIATED_USERS));
        assertThat(fetch.next("NOTIFY").select("//aff:affiliation")).isEmpty();
    }

    /** 9.2.2.3.9 and 9.2.2.3.10, with the info as F.1.2 first had it. */
    @Test
    void dynamicDataFollowTheGroupsAffiliations() {
        publishAffiliation(sam, MAX);
        ForeignDialog data = subscribe(
                MAX,
                draftInfo(plain("mcptt-request-uri", joint), plain("mcptt-calling-user-id", sam)),
                filter("aff", AFFILIATED_USERS));
        String affiliated = "//pidf:tuple[pidf:status/aff:affiliation/@expires]/@id";
        assertThat(data.next("NOTIFY").select(affiliated)).containsExactly(sam);

        publishAffiliation(sue, MAX);
        assertThat(data.next("NOTIFY").select(affiliated)).containsExactlyInAnyOrder(sam, sue);
        publishAffiliation(sam, "0");
        assertThat(data.next("NOTIFY").select(affiliated)).containsExactly(sue);
    }

    /** 9A.2.2.3.3 to 9A.2.2.3.5. The tuple is named for the alias, as 9A.3.1.2 has it. */
    @Test
    void anActivationIsReportedWithItsPIdAndThenRemoved() {
        ForeignDialog status = subscribe(MAX, info(target(chief), callingUser(sam)), filter("fa", tuple(sam)));
        assertThat(holders(status)).isEmpty();

        publishAlias(sam, MAX);
        ForeignMessage notify = status.next("NOTIFY");
        assertThat(notify.select("/pidf:presence/@entity")).containsExactly(chief);
        assertThat(notify.select("//fa:functionalAlias[@expires]/@user")).containsExactly(sam);
        assertThat(notify.select("/pidf:presence/fa:p-id-fa")).containsExactly("p-" + MAX);

        publishAlias(sam, "0");
        assertThat(holders(status)).isEmpty();
    }

    /** 9A.2.2.3.7 and 9A.2.2.3.8. */
    @Test
    void aResolutionListsEveryHolderForAsLongAsItLasts() {
        publishAlias(sam, MAX);
        ForeignDialog lasting = subscribe(MAX, info(target(chief)), filter("fa", tuple(chief)));
        assertThat(holders(lasting)).containsExactly(sam);
        publishAlias(sue, MAX);
        assertThat(holders(lasting)).containsExactlyInAnyOrder(sam, sue);

        ForeignMessage fetched = subscribe("0", info(target(chief), callingUser(sue)), filter("fa", tuple(chief)))
                .next("NOTIFY");
        assertThat(fetched.header("Subscription-State")).startsWith("terminated");
        assertThat(fetched.select("//fa:functionalAlias/@user")).containsExactlyInAnyOrder(sam, sue);
    }

    /** A controlling function resolves an alias for whoever calls it, and a third server may serve that caller. */
    @Test
    void anAliasIsResolvedForAThirdServersUser() {
        publishAlias(sam, MAX);
        ForeignBody info = info(target(chief), callingUser("sip:wes@west.example"));
        assertThat(holders(
                        fromControlling(NORTH_CF).succeed("SUBSCRIBE", PRESENCE + 0, info, filter("fa", tuple(chief)))))
                .containsExactly(sam);
    }

    private ForeignDialog subscribe(String expires, ForeignBody info, ForeignBody filter) {
        return fromParticipating(NORTH_CF)
                .withoutAssertedIdentity()
                .succeed("SUBSCRIBE", PRESENCE + expires, filter, info);
    }

    private void publishAlias(String user, String expires) {
        fromParticipating(NORTH_CF)
                .succeed(
                        "PUBLISH",
                        PRESENCE + expires,
                        info(target(chief), callingUser(user)),
                        presence("fa", chief, chief, expires.equals("0") ? "" : holder(user), "p-" + expires));
    }

    private static String holder(String user) {
        return "<fa:functionalAlias user='" + user + "'/>";
    }

    private static List<String> holders(ForeignDialog subscription) {
        return subscription.next("NOTIFY").select("//fa:functionalAlias/@user");
    }
}
