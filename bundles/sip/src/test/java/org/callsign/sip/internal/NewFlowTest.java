package org.callsign.sip.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.sip.internal.ScriptedFarEnd.request;
import static org.callsign.sip.internal.UserAgentFixture.soon;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.callsign.api.Uri;
import org.callsign.sip.Dialog;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.net.TransportLimits;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A client that has a new NAT port or a new connection keeps its dialogs. */
class NewFlowTest {
    private static final String CLIENT = "127.0.0.1";

    private final UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
    private final BlockingQueue<SipResponse> responses = new LinkedBlockingQueue<>();

    @AfterEach
    void close() {
        fixture.close();
    }

    private SipFlow register(ScriptedFarEnd client) throws Exception {
        client.send(request("REGISTER", DigestAuthenticatorTest.answer(client.ask(request("REGISTER")), "secret", 1)));
        return fixture.next().returnFlow();
    }

    private static Dialog dialog(String user, SipFlow flow) {
        return new Dialog(
                "kept",
                "<sip:participating@a.org>;tag=c.1",
                "<" + user + ">;tag=1",
                Uri.of("sip:phone.invalid"),
                List.of(),
                1,
                0,
                flow);
    }

    private IncomingRequest bye(ScriptedFarEnd from, String... headers) throws Exception {
        from.ask(ScriptedFarEnd.inDialog(request("BYE", headers)).replaceFirst("Call-ID: \\w+", "Call-ID: kept"));
        return fixture.next();
    }

    private static String nextRequest(ScriptedFarEnd far) throws IOException {
        String message = far.read();
        return message.startsWith("SIP/2.0") ? nextRequest(far) : message;
    }

    @Test
    void theDialogsOwnUserIsChallengedAndThenMovesIt() throws Exception {
        try (ScriptedFarEnd before = fixture.udp(CLIENT);
                ScriptedFarEnd after = fixture.tcp(CLIENT)) {
            Dialog dialog = dialog("sip:ann@a.org", register(before));
            IncomingRequest unmoved = bye(before);
            assertThat(dialog.refusal(unmoved)).isEmpty();
            assertThat(dialog.movedTo(unmoved)).isEmpty();

            String challenge = dialog.refusal(bye(after))
                    .orElseThrow()
                    .headers()
                    .text("WWW-Authenticate")
                    .orElseThrow();
            IncomingRequest guessed = bye(after, DigestAuthenticatorTest.answer(challenge, "BYE", "guess", "1"));
            assertThat(dialog.refusal(guessed).map(SipResponse::status)).contains(403);

            IncomingRequest proven = bye(after, DigestAuthenticatorTest.answer(challenge, "BYE", "secret", "1"));
            assertThat(dialog("sip:ben@a.org", dialog.flow()).refusal(proven))
                    .as("another's dialog")
                    .isPresent();
            assertThat(dialog.refusal(proven)).isEmpty();
            assertThat(dialog.movedTo(proven)).contains(proven.flow());
        }
    }

    @Test
    void aByeThatFoundNoConnectionIsSentWhereTheClientRegistersNext() throws Exception {
        SipFlow lost;
        try (ScriptedFarEnd client = fixture.tcp(CLIENT)) {
            lost = register(client);
        }
        soon(() -> fixture.transport.connections() == 0);
        SipRequest bye = dialog("sip:ann@a.org", lost).request("BYE");
        fixture.loop.run(() -> fixture.agent.send(bye, lost, fixture.loop.reply(responses::add)));
        soon(() -> !responses.isEmpty());

        try (ScriptedFarEnd otherDevice = fixture.tcp(CLIENT);
                ScriptedFarEnd back = fixture.tcp(CLIENT)) {
            register(otherDevice);
            otherDevice.answer(nextRequest(otherDevice), "481 Call Does Not Exist");
            register(back);

            assertThat(nextRequest(back)).startsWith("BYE").contains("Call-ID: kept", "CSeq: 1 BYE");
        }
    }

    @Test
    void aByeOnItsWayToAnOldPortGoesToTheNewOneToo() throws Exception {
        try (ScriptedFarEnd before = fixture.udp(CLIENT);
                ScriptedFarEnd after = fixture.udp(CLIENT)) {
            SipFlow old = register(before);
            fixture.loop.run(
                    () -> fixture.agent.send(dialog("sip:ann@a.org", old).request("BYE"), old));
            register(after);

            assertThat(nextRequest(after)).startsWith("BYE").contains("Call-ID: kept");
        }
    }

    @Test
    void aClientBehindTheOutboundProxyMovesItsDialogButCannotTakeAPeers() throws Exception {
        try (ScriptedFarEnd core = fixture.udp(UserAgentFixture.CORE);
                ScriptedFarEnd direct = fixture.udp(CLIENT)) {
            fixture.edit("""
                    sip: {outbound-proxy: "udp:%s:%d"}
                    peers:
                      - {participating: "sip:p@b.org", controlling: "sip:c@b.org", serves: ["sip:*@b.org"]}
                    """.formatted(UserAgentFixture.CORE, core.port()));
            core.ask(request("REGISTER"));
            Dialog own = dialog("sip:ann@a.org", fixture.next().returnFlow());
            core.ask(request("MESSAGE", "P-Asserted-Identity: <sip:c@b.org>"));
            Dialog peers = dialog("sip:ann@a.org", fixture.next().returnFlow());

            SipResponse challenge = own.refusal(bye(direct)).orElseThrow();
            assertThat(challenge.status()).isEqualTo(401);
            String offer = challenge.headers().text("WWW-Authenticate").orElseThrow();
            IncomingRequest proven = bye(direct, DigestAuthenticatorTest.answer(offer, "BYE", "secret", "1"));

            assertThat(peers.refusal(proven).map(SipResponse::status)).contains(481);
            assertThat(own.refusal(proven)).isEmpty();
            assertThat(own.movedTo(proven)).contains(proven.flow());
        }
    }
}
