package org.callsign.sip.jain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import gov.nist.javax.sip.message.SIPResponse;
import java.text.ParseException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.callsign.api.Uri;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipTimers;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@link JainStack} and {@link PlainRequest} rely on in JAIN-SIP's client transactions. */
class JainClientTransactionTest {
    private static final String BRANCH = "z9hG4bKMixedCase";

    private final JainStackFixture fixture;
    private final JainStack stack;
    private final List<String> failures = new ArrayList<>();

    JainClientTransactionTest() throws Exception {
        fixture = new JainStackFixture();
        stack = fixture.stack;
    }

    @AfterEach
    void close() {
        fixture.close();
    }

    private PlainRequest send(String method) throws Exception {
        return send(method, fixture.flow);
    }

    /** The request has no Contact or Event, and a URI that JAIN-SIP can neither parse nor route. */
    private PlainRequest send(String method, SipFlow flow) throws Exception {
        SipRequest request = SipRequest.of(method, Uri.of("tel:g101"))
                .with("Route", "<sip:edge.invalid;lr>")
                .with("From", "<sip:controlling@a.org>;tag=ours")
                .with("To", "<tel:g101>")
                .with("Call-ID", "call")
                .with("CSeq", "1 " + method)
                .with("Expires", "4294967295");
        PlainRequest message = PlainRequest.forSending(
                request, fixture.local, BRANCH, JainMessageConverter.bytes(request, fixture.local, BRANCH));
        stack.send(message, flow, () -> failures.add("unreachable"), () -> failures.add("timeout"));
        return message;
    }

    private static String text(PlainRequest request) {
        return new String(request.written, UTF_8);
    }

    /** Returns whether the response is to be delivered to the user agent. */
    private boolean respond(PlainRequest request, int status) throws ParseException {
        String headers = text(request)
                .lines()
                .filter(line -> line.matches("(Via|From|To|Call-ID|CSeq): .*"))
                .map(line -> line + (line.startsWith("To") ? ";tag=theirs\r\n" : "\r\n"))
                .collect(joining());
        return stack.passResponse(
                (SIPResponse) JainStackFixture.parse("SIP/2.0 " + status + " Reason\r\n" + headers + "\r\n"),
                fixture.flow);
    }

    @ParameterizedTest
    @ValueSource(strings = {"INVITE", "SUBSCRIBE", "NOTIFY", "PUBLISH", "MESSAGE", "BYE", "CANCEL"})
    void ourBytesAreSentAndRetransmittedUnchangedOnOurFlow(String method) throws Exception {
        PlainRequest request = send(method);
        assertThat(fixture.sent()).containsExactly(text(request));

        fixture.timer.advance(SipTimers.T1);

        assertThat(fixture.sent()).containsExactly(text(request));
    }

    /** JAIN-SIP gives a clone to {@link FlowChannel#processMessage} on its own thread. Any transmission may arrive. */
    @Test
    void aRequestToOurOwnAddressGoesThroughTheSocket() throws Exception {
        fixture.sockets.start();

        PlainRequest request = send("MESSAGE", SipFlow.to(fixture.local));

        await().pollInSameThread().atMost(Duration.ofMinutes(1)).until(() -> {
            fixture.timer.advance(SipTimers.T1);
            return !fixture.received.isEmpty();
        });
        assertThat(fixture.received.element().bytes().array()).isEqualTo(request.written);
    }

    @Test
    void aTransactionIsFoundAndEndedByItsBranchInLowerCase() throws Exception {
        PlainRequest request = send("INVITE");
        assertThat(stack.hasClientTransaction(BRANCH)).isTrue();

        assertThat(stack.end(BRANCH)).isTrue();

        assertThat(stack.getClientTransactionTableSize()).isZero();
        fixture.timer.advance(SipTimers.TRANSACTION.multipliedBy(2));
        assertThat(fixture.sent()).containsExactly(text(request));
        assertThat(failures).isEmpty();
    }

    /** JAIN-SIP counts periods of T1, and reports the timeout to the listener with our application data. */
    @ParameterizedTest
    @ValueSource(strings = {"INVITE", "NOTIFY"})
    void anUnansweredRequestTimesOutOnceAfter64TimesT1(String method) throws Exception {
        send(method);
        fixture.timer.advance(SipTimers.TRANSACTION.minus(SipTimers.T1));
        assertThat(failures).isEmpty();

        fixture.timer.advance(SipTimers.T1);
        assertThat(failures).containsExactly("timeout");

        fixture.timer.advance(SipTimers.TRANSACTION);
        assertThat(failures).containsExactly("timeout");
        assertThat(stack.getClientTransactionTableSize()).isZero();
    }

    /** Setting T4 to zero removes timer K, and the clean-up accepts a request that encodes as null. */
    @ParameterizedTest
    @CsvSource({"NOTIFY, 200", "SUBSCRIBE, 200", "PUBLISH, 412", "BYE, 481"})
    void aFinalResponseEndsANonInviteTransactionAtOnce(String method, int status) throws Exception {
        PlainRequest request = send(method);

        assertThat(respond(request, status)).isTrue();

        assertThat(stack.getClientTransactionTableSize()).isZero();
        assertThat(respond(request, status)).isFalse();
        assertThat(fixture.rejections.of(SipCounters.Cause.STRAY)).isOne();
        assertThat(failures).isEmpty();
    }

    /** The listener must be called before {@code passResponse} returns, and not for a retransmission. */
    @Test
    void aRejectionOfAnInviteIsDeliveredOnceAndAcknowledgedEachTime() throws Exception {
        PlainRequest invite = send("INVITE");
        assertThat(respond(invite, 180)).isTrue();

        assertThat(respond(invite, 486)).isTrue();
        assertThat(respond(invite, 486)).isFalse();

        assertThat(fixture.sent().stream().skip(1))
                .hasSize(2)
                .allSatisfy(ack -> assertThat(ack)
                        .startsWith("ACK tel:g101 SIP/2.0")
                        .contains(BRANCH, "Route: <sip:edge.invalid;lr>", "tag=ours", "tag=theirs", "CSeq: 1 ACK"));
    }

    @Test
    void theStackNeitherAcknowledgesA2xxNorMakesADialog() throws Exception {
        PlainRequest invite = send("INVITE");

        assertThat(respond(invite, 200)).isTrue();
        assertThat(respond(invite, 200)).isTrue();

        fixture.timer.advance(SipTimers.TRANSACTION);
        assertThat(fixture.sent()).containsExactly(text(invite));
        assertThat(stack.getDialogs()).isEmpty();
        assertThat(stack.getClientTransactionTableSize()).isZero();
        assertThat(failures).isEmpty();
    }

    @Test
    void aRingingInviteHasNoTimeoutUntilItIsCancelled() throws Exception {
        respond(send("INVITE"), 180);
        fixture.timer.advance(SipTimers.TRANSACTION.multipliedBy(10));
        assertThat(stack.hasClientTransaction(BRANCH)).isTrue();

        PlainRequest cancel = send("CANCEL");

        assertThat(stack.getClientTransactionTableSize()).isEqualTo(2);
        assertThat(stack.findTransaction(cancel.getTransactionId(), false).getMessageChannel())
                .as("a stack that searched for the INVITE would use its channel")
                .isSameAs(cancel.channel);
        assertThat(respond(cancel, 200)).isTrue();
        fixture.timer.advance(SipTimers.TRANSACTION);
        assertThat(stack.getClientTransactionTableSize()).isZero();
        assertThat(failures).isEmpty();
    }
}
