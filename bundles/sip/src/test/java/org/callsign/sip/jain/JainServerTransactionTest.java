package org.callsign.sip.jain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.text.ParseException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;
import org.callsign.sip.transport.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What {@link NewRequest} and {@link ResponseWriter} rely on in JAIN-SIP's INVITE server transactions. */
class JainServerTransactionTest {
    /** JAIN-SIP must never see this Via: it has an RFC 2543 branch, and a host that is not the source. */
    private static final String VIA = "Via: SIP/2.0/UDP phone.invalid;branch=old";

    private final JainStackFixture fixture;
    private final JainStack stack;
    private final BoundedQueueThread sender = new BoundedQueueThread("sender");

    JainServerTransactionTest() throws Exception {
        fixture = new JainStackFixture();
        stack = fixture.stack;
    }

    @AfterEach
    void close() {
        sender.close();
        fixture.close();
    }

    private NewRequest request(String method, String callId) throws ParseException {
        String text = method + " tel:g101 SIP/2.0\r\n" + VIA + "\r\nFrom: <sip:ann@a.org>;tag=1\r\nTo: <tel:g101>"
                + (method.equals("ACK") ? ";tag=ours" : "") + "\r\nCall-ID: " + callId + "\r\nCSeq: 1 " + method
                + "\r\n\r\n";
        return new NewRequest(
                (PlainRequest) JainStackFixture.parse(text), fixture.flow, stack, sender, fixture.rejections);
    }

    /** Starts a transaction, and returns an action that responds and waits until the response has been sent. */
    private Consumer<Integer> accept(String callId) throws ParseException {
        NewRequest invite = request("INVITE", callId);
        assertThat(invite.passToTransaction()).isFalse();
        Transport.Responder responder = invite.accept();
        return status -> {
            SipResponse response = SipResponse.of(status).with("Expires", "4294967295");
            responder.respond(Transport.inReplyTo(invite.head(), response, "ours"));
            CompletableFuture<Boolean> done = new CompletableFuture<>();
            sender.offer(() -> done.complete(true), 0, Long.MAX_VALUE);
            await().until(done::isDone);
        };
    }

    /** The listener must be called before {@code passRequest} returns. */
    @Test
    void eachInviteGetsItsOwnTransactionAtOnceAndNoDialog() throws Exception {
        accept("first");
        accept("second");

        assertThat(stack.getServerTransactionTableSize()).isEqualTo(2);
        assertThat(stack.getDialogs()).isEmpty();
        assertThat(request("INVITE", "first").passToTransaction()).isTrue();
        assertThat(stack.getServerTransactionTableSize()).isEqualTo(2);
    }

    /** JAIN-SIP must make its own responses through {@link PlainRequest#createResponse}. */
    @Test
    void theStacksAutomatic100HasTheSendersOwnVia() throws Exception {
        accept("call");

        fixture.timer.advance(SipTimers.T1);

        assertThat(fixture.sent())
                .singleElement()
                .asString()
                .startsWith("SIP/2.0 100 Trying\r\n" + VIA + ";received=127.0.0.1\r\n");
    }

    @Test
    void aRetransmittedInviteGetsOurLastProvisionalResponseUnchanged() throws Exception {
        accept("call").accept(180);
        List<String> ringing = fixture.sent();

        assertThat(request("INVITE", "call").passToTransaction()).isTrue();

        assertThat(ringing).singleElement().asString().contains("180 Ringing", VIA, "Expires: 4294967295");
        assertThat(fixture.sent()).isEqualTo(ringing);
    }

    @Test
    void aRejectionIsRetransmittedUnchangedUntilItsAck() throws Exception {
        accept("call").accept(486);
        List<String> busy = fixture.sent();
        assertThat(busy).singleElement().asString().contains("486 Busy here", VIA, "Expires: 4294967295");

        fixture.timer.advance(SipTimers.T1);
        assertThat(fixture.sent()).isEqualTo(busy);
        assertThat(request("INVITE", "call").passToTransaction()).isTrue();
        assertThat(fixture.sent()).isEqualTo(busy);

        assertThat(request("ACK", "call").passToTransaction()).isTrue();
        fixture.timer.advance(SipTimers.TRANSACTION);
        assertThat(fixture.sent()).isEmpty();
        assertThat(stack.getServerTransactionTableSize()).isZero();
    }

    @Test
    void aRejectionThatIsNeverAcknowledgedLeavesNoTransaction() throws Exception {
        accept("call").accept(486);

        fixture.timer.advance(SipTimers.TRANSACTION.multipliedBy(2));

        assertThat(stack.getServerTransactionTableSize()).isZero();
    }

    @Test
    void theStackLeavesA2xxAndItsAckToTheUserAgent() throws Exception {
        accept("call").accept(200);

        assertThat(request("ACK", "call").passToTransaction()).isFalse();

        fixture.timer.advance(SipTimers.TRANSACTION);
        assertThat(fixture.sent()).singleElement().asString().startsWith("SIP/2.0 200 OK");
        assertThat(stack.getServerTransactionTableSize()).isZero();
    }

    @Test
    void aDiscardedTransactionIsRemovedAtOnceAndSendsNothingMore() throws Exception {
        accept("call").accept(481);

        assertThat(stack.getServerTransactionTableSize()).isZero();
        fixture.timer.advance(SipTimers.TRANSACTION);
        assertThat(fixture.sent()).singleElement().asString().startsWith("SIP/2.0 481");
    }
}
