package org.callsign.sip.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.sip.internal.ScriptedFarEnd.request;
import static org.callsign.sip.internal.UserAgentFixture.CORE;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.sip.Dialog;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipResponse;
import org.callsign.sip.net.TransportLimits;
import org.callsign.site.Endpoint;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who a request is from, when clients, cores and peers share hosts. */
class TrustClassifierTest {
    private static final String PEER = "127.0.0.8";

    private final UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);

    @AfterEach
    void close() {
        fixture.close();
    }

    private static String message(String from, String asserted) {
        String plain = asserted.isEmpty() ? request("MESSAGE") : request("MESSAGE", "P-Asserted-Identity: " + asserted);
        return plain.replace("From: <sip:ann@a.org>", "From: <" + from + ">");
    }

    private static String relayed(String request) {
        return request.replace("From:", "Via: SIP/2.0/UDP client.invalid;branch=z9hG4bKfirst\r\nFrom:");
    }

    /** The peer's domain or the client's identity; or else the status of the refusal. */
    private String sender(ScriptedFarEnd far, String request) throws Exception {
        String status = far.ask(request).substring(8, 11);
        if (!status.equals("200")) {
            return status;
        }
        SenderIdentity sender = fixture.next().sender();
        return sender instanceof SenderIdentity.Server server
                ? server.peer().controlling().host()
                : ((SenderIdentity.Client) sender).identity().toString();
    }

    @Test
    void atACoreThatAlsoLeadsToAPeerTheAssertedIdentityDecides() throws Exception {
        try (ScriptedFarEnd core = fixture.udp(CORE)) {
            fixture.peer("udp:" + CORE + ":" + core.port());

            assertThat(sender(core, request("REGISTER"))).isEqualTo("sip:ann@a.org");
            assertThat(sender(core, message("sip:ann@a.org", "<sip:ann@a.org>")))
                    .isEqualTo("sip:ann@a.org");
            assertThat(sender(core, relayed(message("sip:ann@a.org", "<sip:controlling@b.org>"))))
                    .isEqualTo("b.org");
            assertThat(sender(core, relayed(message("sip:ben@b.org", "<sip:ben@b.org>"))))
                    .isEqualTo("sip:ben@b.org");
            assertThat(sender(core, relayed(message("sip:controlling@b.org", ""))))
                    .isEqualTo("401");
        }
    }

    @Test
    void aPeerOnATrustedHostMayAssertOneOfItsUsers() throws Exception {
        try (ScriptedFarEnd peer = fixture.udp(CORE)) {
            fixture.peer("udp:" + CORE + ":" + peer.port());

            assertThat(sender(peer, message("sip:ben@b.org", "<sip:ben@b.org>")))
                    .isEqualTo("b.org");
        }
    }

    @Test
    void aPeerSendsFromAnyPortAndAClientOnItsHostIsStillChallenged() throws Exception {
        try (ScriptedFarEnd udp = fixture.udp(PEER);
                ScriptedFarEnd tcp = fixture.tcp(PEER)) {
            for (ScriptedFarEnd far : List.of(udp, tcp)) {
                assertThat(sender(far, message("sip:anonymous@anonymous.invalid", "")))
                        .isEqualTo("b.org");
                assertThat(sender(far, message("sip:ann@a.org", "<sip:participating@b.org>")))
                        .isEqualTo("b.org");
                assertThat(sender(far, request("MESSAGE"))).isEqualTo("401");
                assertThat(sender(far, request("REGISTER"))).isEqualTo("401");
            }
        }
    }

    @Test
    void twoPeersOnOneHostAreToldApartByWhatTheyNameOrElseByTheirPorts() throws Exception {
        try (ScriptedFarEnd first = fixture.udp(PEER);
                ScriptedFarEnd second = fixture.udp(PEER);
                ScriptedFarEnd other = fixture.udp(PEER)) {
            fixture.peers("udp:" + PEER + ":" + first.port(), "udp:" + PEER + ":" + second.port());

            assertThat(sender(first, message("sip:x@d.org", "<sip:controlling@c.org>")))
                    .isEqualTo("c.org");
            assertThat(sender(second, message("sip:x@d.org", ""))).isEqualTo("c.org");
            assertThat(sender(other, message("sip:cat@c.org", ""))).isEqualTo("c.org");
            assertThat(sender(other, message("sip:x@d.org", ""))).isEqualTo("401");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "<tel:+15550100>, <sip:ann@a.org> | sip:ann@a.org",
                "<sip:ann@a.org>, <tel:+15550100> | sip:ann@a.org",
                "<sip:other@a.org>, <tel:+15550100> | tel:+15550100",
                "<tel:+15550100> | tel:+15550100"
            })
    void aCoreMayAssertEitherIdentityOfAUserInAnyOrder(String asserted, String first) throws Exception {
        try (ScriptedFarEnd core = fixture.udp(CORE)) {
            core.ask(message("sip:ann@a.org", asserted));

            SenderIdentity.Client client =
                    (SenderIdentity.Client) fixture.next().sender();
            assertThat(client.identity()).hasToString(first);
            assertThat(client.identities()).contains(Uri.of("sip:ann@a.org"), Uri.of("tel:+15550100"));
        }
    }

    private Optional<Integer> refusal(ScriptedFarEnd far, String request, SipFlow flow) throws Exception {
        far.ask(ScriptedFarEnd.inDialog(request));
        Dialog dialog = new Dialog(
                request.replaceFirst("(?s).*Call-ID: (\\w+).*", "$1"),
                "<sip:participating@a.org>;tag=c.1",
                "<sip:ann@a.org>;tag=1",
                Uri.of("sip:phone.invalid"),
                List.of(),
                0,
                0,
                flow);
        return dialog.refusal(fixture.next()).map(SipResponse::status);
    }

    @Test
    void withinADialogAPeerOrACoreSendsFromAnyPortOfItsHost() throws Exception {
        SipFlow toPeer = SipFlow.to(fixture.site.peers().get(0).address());
        try (ScriptedFarEnd peer = fixture.udp(PEER);
                ScriptedFarEnd core = fixture.udp(CORE);
                ScriptedFarEnd untrusted = fixture.udp("127.0.0.7")) {
            assertThat(refusal(peer, request("BYE"), toPeer)).isEmpty();
            assertThat(refusal(untrusted, request("BYE"), toPeer)).contains(481);
            assertThat(refusal(core, relayed(request("BYE")), SipFlow.to(Endpoint.of("udp:" + CORE + ":9"))))
                    .isEmpty();
            assertThat(refusal(peer, request("BYE"), SipFlow.to(Endpoint.of("udp:" + PEER + ":10"))))
                    .as("a client's dialog on the peer's host")
                    .contains(401);
        }
    }

    @Test
    void aServerIsAnsweredAtThePortInItsViaAndAClientWhereItSentFrom() throws IOException {
        for (String host : List.of(PEER, CORE, "127.0.0.7")) {
            try (ScriptedFarEnd source = fixture.udp(host);
                    ScriptedFarEnd named = fixture.udp(host)) {
                String request = request("OPTIONS").replace("phone.invalid:9", host + ":" + named.port());
                assertThat(source.ask(request)).contains("rport=" + source.port());

                source.send(request.replace(";rport", ""));
                assertThat((host.equals("127.0.0.7") ? source : named).read()).startsWith("SIP/2.0 200");
            }
        }
    }

    @Test
    void aPeerOnATrustedHostIsKnownByItsAddressUntilAClientRegistersThroughIt() throws Exception {
        try (ScriptedFarEnd peer = fixture.udp(CORE);
                ScriptedFarEnd core = fixture.udp(CORE)) {
            fixture.peer("udp:" + CORE + ":" + peer.port());
            sender(core, request("REGISTER"));

            assertThat(sender(peer, message("sip:x@d.org", ""))).isEqualTo("b.org");
            assertThat(sender(peer, message("sip:x@d.org", "<sip:x@d.org>"))).isEqualTo("b.org");
            assertThat(sender(core, message("sip:x@d.org", "<sip:x@d.org>"))).isEqualTo("sip:x@d.org");
            assertThat(sender(peer, relayed(message("sip:x@d.org", "<sip:x@d.org>"))))
                    .isEqualTo("sip:x@d.org");
            assertThat(sender(peer, message("sip:ann@a.org", "<sip:ann@a.org>")))
                    .isEqualTo("sip:ann@a.org");

            sender(peer, request("REGISTER"));
            assertThat(sender(peer, message("sip:x@d.org", "<sip:x@d.org>"))).isEqualTo("sip:x@d.org");
        }
    }
}
