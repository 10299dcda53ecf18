package org.callsign.itest.foreign;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.itest.foreign.ForeignBody.callingUser;
import static org.callsign.itest.foreign.ForeignBody.info;
import static org.callsign.itest.foreign.ForeignBody.plain;
import static org.callsign.itest.foreign.ForeignBody.presence;
import static org.callsign.itest.foreign.ForeignBody.target;

import java.util.List;
import java.util.UUID;

/** The identities of one test, and the steps that tests share. Callsign serves Ann and Ben, and the peer Sam and Sue. */
abstract class ForeignProcedures {
    static final String NORTH_PF = "sip:participating@north.example";
    static final String NORTH_CF = "sip:controlling@north.example";
    static final String SOUTH_PF = "sip:pf@south.example";
    static final String SOUTH_CF = "sip:cf@south.example";

    static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";
    static final String SERVICE = "P-Asserted-Service: " + ICSI + "\n";
    static final String ICSI_TAG = "+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";
    static final String CALL =
            SERVICE + "a: *;+g.3gpp.mcptt;require;explicit, *;" + ICSI_TAG + ";require;explicit\nk: timer\n";

    static final String MAX = "4294967295";
    static final String PRESENCE = SERVICE + "o: presence\nAccept: application/pidf+xml\nExpires: ";
    static final String CONFERENCE = "o: conference\nAccept: application/conference-info+xml\nExpires: ";
    static final String ACTIVE = "Subscription-State: active;expires=" + MAX + "\n";
    static final String ENDED = "Subscription-State: terminated;reason=timeout\n";
    static final String EXPIRES = " expires='2150-01-01T01:00:00.5+01:00'";

    /** 6.3.3.4 and 6.3.4.3. */
    static final String ROSTER_NOTIFY = "P-Asserted-Identity: <" + SOUTH_CF
            + ">\no: conference\nExpires: 3600\nP-Preferred-Service: " + ICSI + "\n" + ACTIVE;

    final ForeignAgent core;
    final ForeignAgent peer;
    final String ann;
    final String ben;
    final String sam;
    final String sue;

    /** Callsign's group, with members on both servers. */
    final String joint;

    /** Callsign's alias. */
    final String chief;

    /** The peer's group. */
    final String harbour;

    /** The peer's alias. */
    final String pilot;

    private final int copy;

    ForeignProcedures(ForeignNetwork network) {
        core = network.core;
        peer = network.peer;
        copy = network.unusedCopy();
        ann = north("ann");
        ben = north("ben");
        sam = south("sam");
        sue = south("sue");
        joint = north("joint");
        chief = north("chief");
        harbour = south("harbour");
        pilot = south("pilot");
    }

    final String north(String name) {
        return "sip:" + name + copy + "@north.example";
    }

    final String south(String name) {
        return "sip:" + name + copy + "@south.example";
    }

    static String clientOf(String user) {
        return "urn:uuid:" + UUID.nameUUIDFromBytes(user.getBytes(UTF_8));
    }

    static String clientId(String user) {
        return "<mcptt-client-id type='Normal'><mcpttString>" + clientOf(user) + "</mcpttString></mcptt-client-id>";
    }

    static String sessionType(String type) {
        return plain("session-type", type);
    }

    final ForeignDialog fromClient(String user, String requestUri) {
        return new ForeignDialog(core, user, requestUri);
    }

    final ForeignDialog fromParticipating(String requestUri) {
        return new ForeignDialog(peer, SOUTH_PF, requestUri);
    }

    final ForeignDialog fromControlling(String requestUri) {
        return new ForeignDialog(peer, SOUTH_CF, requestUri);
    }

    /** 7.3.2 and 7.3.4. */
    final void logOn(String user) {
        fromClient(user, user).succeed("REGISTER", "Expires: 600");
        String settings = """
                <poc-settings xmlns='urn:oma:params:xml:ns:poc:poc-settings'>
                  <entity id='%s'><am-settings><answer-mode>manual</answer-mode></am-settings></entity>
                </poc-settings>""".formatted(clientOf(user));
        fromClient(user, NORTH_PF)
                .succeed(
                        "PUBLISH",
                        SERVICE + "o: poc-settings\nExpires: " + MAX,
                        info(target(user), clientId(user)),
                        new ForeignBody("application/poc-settings+xml", settings));
    }

    /** A client logs on and asks for a group (9.2.1.2). Gives its subscription to its own status. */
    final ForeignDialog askToAffiliate(String user, String group) {
        logOn(user);
        ForeignDialog status = fromClient(user, NORTH_PF).succeed("SUBSCRIBE", PRESENCE + MAX, info(target(user)));
        status.next("NOTIFY");
        publishAsClient(user, "aff", MAX, "<aff:affiliation group='" + group + "'/>");
        return status;
    }

    final void publishAsClient(String user, String prefix, String expires, String status) {
        ForeignBody pidf =
                presence(prefix, user, clientOf(user), status, UUID.randomUUID().toString());
        fromClient(user, NORTH_PF).succeed("PUBLISH", PRESENCE + expires, info(target(user)), pidf);
    }

    /** Waits for a NOTIFY that lists groups or aliases with just these statuses. */
    static void awaitStatus(ForeignDialog subscription, String... statuses) {
        subscription.notified(notify -> notify.select("//aff:affiliation/@status | //fa:functionalAlias/@status")
                .equals(List.of(statuses)));
    }

    /** The peer's user affiliates to Callsign's group (9.2.2.2.6), or with an expiry of zero leaves it. */
    final ForeignMessage publishAffiliation(String user, String expires) {
        String status = expires.equals("0") ? "" : "<aff:affiliation client='" + clientOf(user) + "'/>";
        return fromParticipating(NORTH_CF)
                .send(
                        "PUBLISH",
                        PRESENCE + expires,
                        presence("aff", joint, user, status, "p-" + expires),
                        info(target(joint), callingUser(user)))
                .expect("200");
    }

    /** What each request to a peer's presence procedures has (9.2.2.2.6, 9.2.2.2.7, 9A.2.2.2.6, 9A.2.2.2.8). */
    static void assertPresenceRequest(ForeignMessage request, String expires) {
        assertThat(request.requestUri()).isEqualTo(SOUTH_CF);
        assertThat(request.header("P-Asserted-Service")).isEqualTo(ICSI);
        assertThat(request.header("Event")).isEqualTo("presence");
        assertThat(request.header("Expires")).isEqualTo(expires);
    }
}
