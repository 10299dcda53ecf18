package org.callsign.itest.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.itest.foreign.ForeignBody.filter;
import static org.callsign.itest.foreign.ForeignBody.info;
import static org.callsign.itest.foreign.ForeignBody.plain;
import static org.callsign.itest.foreign.ForeignBody.presence;
import static org.callsign.itest.foreign.ForeignBody.target;
import static org.callsign.itest.foreign.ForeignBody.tuple;

import java.time.Instant;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Callsign serves the user, and the peer owns the group or the alias. */
abstract class ServingProcedures extends ForeignProcedures {
    ServingProcedures(ForeignNetwork network) {
        super(network);
    }

    /** 9.2.2.2.6 and 9.2.2.2.7. */
    @Test
    void anAffiliationIsPublishedAndLastsUntilTheOwnerDropsIt() {
        ForeignDialog status = askToAffiliate(ann, harbour);
        ForeignDialog owner = acceptSubscription("aff", harbour, ann);
        ForeignMessage subscribe = owner.initial();
        assertPresenceRequest(subscribe, MAX);
        assertThat(subscribe.select("//filter:include")).containsExactly(tuple(ann));

        ForeignMessage publish = acceptPublication(harbour, "tag-1");
        assertPresenceRequest(publish, MAX);
        assertThat(publish.uri("P-Asserted-Identity")).isEqualTo(NORTH_PF);
        assertThat(publish.info("mcptt-calling-user-id")).isEqualTo(ann);
        assertThat(publish.select("/pidf:presence/@entity")).containsExactly(harbour);
        assertThat(publish.select("//pidf:tuple[@id='" + ann + "']/pidf:status/aff:affiliation[not(@expires)]/@client"))
                .containsExactly(clientOf(ann));
        confirmAffiliation(owner, publish);
        awaitStatus(status, "affiliated");

        owner.succeed("NOTIFY", "o: presence\n" + ACTIVE, presence("aff", harbour, ann, "", ""));
        awaitStatus(status);
    }

    /** The last paragraph of 9.2.2.2.6. */
    @ParameterizedTest
    @ValueSource(ints = {302, 403, 500, 603})
    void aRefusedAffiliationIsRemoved(int refusal) {
        ForeignDialog status = askToAffiliate(ann, harbour);
        acceptSubscription("aff", harbour, ann);
        peer.accept("PUBLISH", harbour).respond(refusal, "");
        awaitStatus(status);
    }

    /** 9.2.2.2.6, "due to near expiration", and RFC 6665 4.1.2.2. An owner may grant less time than it is asked for. */
    @Test
    void whatTheOwnerGrantsForAShortTimeIsRefreshed() {
        askToAffiliate(ann, harbour);
        ForeignDialog owner = acceptSubscription("aff", harbour, ann);
        peer.accept("PUBLISH", harbour).respond(200, "SIP-ETag: tag-1\nExpires: 4");
        String listed = "<aff:affiliation client='%s' expires='%s'/>"
                .formatted(clientOf(ann), Instant.now().plusSeconds(4));
        owner.succeed(
                "NOTIFY",
                "o: presence\nSubscription-State: active;expires=4",
                presence("aff", harbour, ann, listed, ""));

        assertThat(owner.next("SUBSCRIBE").header("Expires")).isEqualTo(MAX);
        assertPresenceRequest(acceptPublication(harbour, "tag-2"), MAX);
    }

    /** RFC 3903 4.1 and 4.5. */
    @Test
    void aRemovalNamesTheOwnersEntityTag() {
        affiliateAnn("tag-1");
        publishAsClient(ann, "aff", "0", "");
        ForeignMessage removal = acceptPublication(harbour, "tag-2");
        assertPresenceRequest(removal, "0");
        assertThat(removal.header("SIP-If-Match")).isEqualTo("tag-1");
    }

    /** RFC 3903 section 5. */
    @Test
    void aPublicationThatTheOwnerHasForgottenIsSentAfresh() {
        affiliateAnn("tag-1");
        String second = "urn:uuid:" + UUID.randomUUID();
        fromClient(ann, NORTH_PF)
                .succeed(
                        "PUBLISH",
                        PRESENCE + MAX,
                        info(target(ann)),
                        presence("aff", ann, second, "<aff:affiliation group='" + harbour + "'/>", "second"));
        ForeignDialog modification = peer.accept("PUBLISH", harbour).respond(412, "");
        assertThat(modification.initial().header("SIP-If-Match")).isEqualTo("tag-1");
        ForeignMessage afresh = acceptPublication(harbour, "tag-2");
        assertThat(afresh.header("SIP-If-Match")).isEmpty();
        assertThat(afresh.select("//aff:affiliation/@client")).containsExactlyInAnyOrder(clientOf(ann), second);
    }

    /** 9A.2.2.2.6 and 9A.2.2.2.7. The owner names its tuple for the alias, as 9A.3.1.2 has it. */
    @Test
    void anAliasIsActivatedAndDeactivatedAtItsOwner() {
        logOn(ann);
        String aliases = "<anyExt>" + plain("request-type", "functional-alias-status-determination") + "</anyExt>";
        ForeignDialog status =
                fromClient(ann, NORTH_PF).succeed("SUBSCRIBE", PRESENCE + MAX, info(target(ann), aliases));
        publishAsClient(ann, "fa", MAX, "<fa:functionalAlias functionalAliasID='" + pilot + "'/>");
        ForeignDialog owner = acceptSubscription("fa", pilot, pilot);

        ForeignMessage publish = acceptPublication(pilot, "tag-1");
        assertPresenceRequest(publish, MAX);
        assertThat(publish.info("mcptt-calling-user-id")).isEqualTo(ann);
        assertThat(publish.select("/pidf:presence/@entity")).containsExactly(pilot);
        assertThat(publish.select("//fa:functionalAlias[not(@expires)]/@user")).containsExactly(ann);
        String held = "<fa:functionalAlias user='" + ann + "'" + EXPIRES + "/>";
        String pId = publish.select("/pidf:presence/fa:p-id-fa").get(0);
        owner.succeed("NOTIFY", "o: presence\n" + ACTIVE, presence("fa", pilot, pilot, held, pId));
        awaitStatus(status, "activated");

        publishAsClient(ann, "fa", "0", "");
        assertPresenceRequest(acceptPublication(pilot, "tag-2"), "0");
        owner.succeed("NOTIFY", "o: presence\n" + ACTIVE, presence("fa", pilot, pilot, "", ""));
        awaitStatus(status);
    }

    /** 9A.2.2.2.6 step 10. */
    @Test
    void aTakeOverIsMarkedForTheOwner() {
        logOn(ben);
        publishAsClient(
                ben,
                "fa",
                MAX,
                "<fa:functionalAlias functionalAliasID='" + pilot + "'/><fa:take-over>true</fa:take-over>");
        acceptSubscription("fa", pilot, pilot);
        assertThat(acceptPublication(pilot, "tag-1").select("//pidf:status/fa:take-over"))
                .containsExactly("true");
    }

    /** 9.2.2.2.16, which is the other end of 9.2.2.3.9. */
    @Test
    void dynamicDataAreRelayed() {
        logOn(ann);
        String ongoing = "//pidf:presence/pidf:additionalData/@pidf:groupCallOngoing";
        ForeignDialog client = fromClient(ann, NORTH_PF)
                .send("SUBSCRIBE", PRESENCE + MAX, info(target(harbour)), filter("aff", ongoing));
        ForeignDialog owner = peer.accept("SUBSCRIBE", harbour).respond(200, "Expires: " + MAX);
        assertPresenceRequest(owner.initial(), MAX);
        assertThat(owner.initial().info("mcptt-calling-user-id")).isEqualTo(ann);
        assertThat(owner.initial().select("//filter:include")).containsExactly(ongoing);
        client.expect("200");

        String member = "<aff:affiliation client='" + clientOf(sam) + "'" + EXPIRES + "/>";
        owner.succeed("NOTIFY", "o: presence\n" + ACTIVE, presence("aff", harbour, sam, member, ""));
        assertThat(client.notified(notify -> !notify.body().isEmpty()).select("//aff:affiliation/@client"))
                .containsExactly(clientOf(sam));

        owner.succeed("NOTIFY", "o: presence\nSubscription-State: terminated;reason=noresource");
        assertThat(client.next("NOTIFY").header("Subscription-State")).startsWith("terminated");
    }

    private void affiliateAnn(String entityTag) {
        ForeignDialog status = askToAffiliate(ann, harbour);
        ForeignDialog owner = acceptSubscription("aff", harbour, ann);
        confirmAffiliation(owner, acceptPublication(harbour, entityTag));
        awaitStatus(status, "affiliated");
    }

    /** The first NOTIFY goes before the 200, as RFC 6665 4.1.2.4 allows. */
    private ForeignDialog acceptSubscription(String prefix, String id, String tuple) {
        ForeignDialog owner = peer.accept("SUBSCRIBE", id)
                .send("NOTIFY", "o: presence\n" + ACTIVE, presence(prefix, id, tuple, "", ""))
                .respond(200, "Expires: " + MAX);
        owner.expect("200");
        return owner;
    }

    private ForeignMessage acceptPublication(String id, String entityTag) {
        ForeignDialog publication = peer.accept("PUBLISH", id);
        return publication
                .respond(
                        200,
                        "SIP-ETag: " + entityTag + "\nExpires: "
                                + publication.initial().header("Expires"))
                .initial();
    }

    private void confirmAffiliation(ForeignDialog owner, ForeignMessage publish) {
        String listed = "<aff:affiliation client='" + clientOf(ann) + "'" + EXPIRES + "/>";
        String pId = publish.select("/pidf:presence/aff:p-id").get(0);
        owner.succeed("NOTIFY", "o: presence\n" + ACTIVE, presence("aff", harbour, ann, listed, pId));
    }
}
