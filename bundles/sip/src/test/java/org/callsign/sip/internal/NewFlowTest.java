package org.callsign.sip.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.sip.internal.Far.request;
import static org.callsign.sip.internal.Rig.soon;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.callsign.api.Uri;
import org.callsign.sip.Dialog;
import org.callsign.sip.Flow;
import org.callsign.sip.Incoming;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.net.Limits;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A client that has a new NAT port or a new connection keeps its dialogs. */
class NewFlowTest {
    private static final String CLIENT = "127.0.0.1";

    private final Rig rig = new Rig(Limits.DEFAULT);
    private final BlockingQueue<Response> responses = new LinkedBlockingQueue<>();

    @AfterEach
    void close() {
        rig.close();
    }

    private Flow register(Far client) throws Exception {
        client.send(request("REGISTER", DigestTest.answer(client.ask(request("REGISTER")), "secret", 1)));
        return rig.next().returnFlow();
    }

    private static Dialog dialog(String user, Flow flow) {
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

    private Incoming bye(Far from, String... headers) throws Exception {
        from.ask(Far.inDialog(request("BYE", headers)).replaceFirst("Call-ID: \\w+", "Call-ID: kept"));
        return rig.next();
    }

    private static String nextRequest(Far far) throws IOException {
        String message = far.read();
        return message.startsWith("SIP/2.0") ? nextRequest(far) : message;
    }

    @Test
    void theDialogsOwnUserIsChallengedAndThenMovesIt() throws Exception {
        try (Far before = rig.udp(CLIENT);
                Far after = rig.tcp(CLIENT)) {
            Dialog dialog = dialog("sip:ann@a.org", register(before));
            Incoming unmoved = bye(before);
            assertThat(dialog.refusal(unmoved)).isEmpty();
            assertThat(dialog.movedTo(unmoved)).isEmpty();

            String challenge = dialog.refusal(bye(after))
                    .orElseThrow()
                    .headers()
                    .text("WWW-Authenticate")
                    .orElseThrow();
            Incoming guessed = bye(after, DigestTest.answer(challenge, "BYE", "guess", "1"));
            assertThat(dialog.refusal(guessed).map(Response::status)).contains(403);

            Incoming proven = bye(after, DigestTest.answer(challenge, "BYE", "secret", "1"));
            assertThat(dialog("sip:ben@a.org", dialog.flow()).refusal(proven))
                    .as("another's dialog")
                    .isPresent();
            assertThat(dialog.refusal(proven)).isEmpty();
            assertThat(dialog.movedTo(proven)).contains(proven.flow());
        }
    }

    @Test
    void aByeThatFoundNoConnectionIsSentWhereTheClientRegistersNext() throws Exception {
        Flow lost;
        try (Far client = rig.tcp(CLIENT)) {
            lost = register(client);
        }
        soon(() -> rig.transport.connections() == 0);
        Request bye = dialog("sip:ann@a.org", lost).request("BYE");
        rig.loop.run(() -> rig.agent.send(bye, lost, rig.loop.reply(responses::add)));
        soon(() -> !responses.isEmpty());

        try (Far otherDevice = rig.tcp(CLIENT);
                Far back = rig.tcp(CLIENT)) {
            register(otherDevice);
            otherDevice.answer(nextRequest(otherDevice), "481 Call Does Not Exist");
            register(back);

            assertThat(nextRequest(back)).startsWith("BYE").contains("Call-ID: kept", "CSeq: 1 BYE");
        }
    }

    @Test
    void aByeOnItsWayToAnOldPortGoesToTheNewOneToo() throws Exception {
        try (Far before = rig.udp(CLIENT);
                Far after = rig.udp(CLIENT)) {
            Flow old = register(before);
            rig.loop.run(() -> rig.agent.send(dialog("sip:ann@a.org", old).request("BYE"), old));
            register(after);

            assertThat(nextRequest(after)).startsWith("BYE").contains("Call-ID: kept");
        }
    }

    @Test
    void aClientBehindTheOutboundProxyMovesItsDialogButCannotTakeAPeers() throws Exception {
        try (Far core = rig.udp(Rig.CORE);
                Far direct = rig.udp(CLIENT)) {
            rig.edit("""
                    sip: {outbound-proxy: "udp:%s:%d"}
                    peers:
                      - {participating: "sip:p@b.org", controlling: "sip:c@b.org", serves: ["sip:*@b.org"]}
                    """.formatted(Rig.CORE, core.port()));
            core.ask(request("REGISTER"));
            Dialog own = dialog("sip:ann@a.org", rig.next().returnFlow());
            core.ask(request("MESSAGE", "P-Asserted-Identity: <sip:c@b.org>"));
            Dialog peers = dialog("sip:ann@a.org", rig.next().returnFlow());

            Response challenge = own.refusal(bye(direct)).orElseThrow();
            assertThat(challenge.status()).isEqualTo(401);
            String offer = challenge.headers().text("WWW-Authenticate").orElseThrow();
            Incoming proven = bye(direct, DigestTest.answer(offer, "BYE", "secret", "1"));

            assertThat(peers.refusal(proven).map(Response::status)).contains(481);
            assertThat(own.refusal(proven)).isEmpty();
            assertThat(own.movedTo(proven)).contains(proven.flow());
        }
    }
}
