package org.callsign.sip.jain;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import java.io.IOException;
import java.text.ParseException;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import javax.sip.InvalidArgumentException;
import org.callsign.codec.Body;
import org.callsign.codec.MalformedBodyException;
import org.callsign.sip.SipCounters.Cause;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;
import org.callsign.sip.net.RejectionCounters;
import org.callsign.sip.net.TransportLimits;
import org.callsign.sip.transport.Transport;
import org.callsign.sip.transport.UndecodedRequest;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A request between its parsing and its transaction. */
final class NewRequest implements UndecodedRequest {
    private static final Logger LOG = LoggerFactory.getLogger(NewRequest.class);

    /** Longer than an INVITE usually rings. */
    private static final Duration LONGEST_INVITE = SipTimers.TRANSACTION.multipliedBy(3);

    private final PlainRequest message;
    private final SipRequest head;
    private final SipFlow flow;
    private final JainStack stack;
    private final BoundedQueueThread sender;
    private final RejectionCounters rejectionCounters;
    private final ResponseWriter responseWriter;
    private final UUID key;
    private final int size;

    NewRequest(
            PlainRequest message,
            SipFlow flow,
            JainStack stack,
            BoundedQueueThread sender,
            RejectionCounters rejectionCounters) {
        this.message = message;
        this.flow = flow;
        this.stack = stack;
        this.sender = sender;
        this.rejectionCounters = rejectionCounters;
        head = JainMessageConverter.head(message);
        size = JainMessageParser.Notes.of(message).size;
        responseWriter = new ResponseWriter(head.headers(), flow.remote());
        String identity = String.join(
                " ",
                responseWriter.branch,
                head.is("ACK") ? "INVITE" : head.method(),
                head.callId(),
                Long.toString(head.sequence()),
                flow.toString());
        key = UUID.nameUUIDFromBytes(identity.getBytes(UTF_8));
    }

    @Override
    public SipRequest head() {
        return head;
    }

    @Override
    public SipFlow flow() {
        return flow;
    }

    @Override
    public Optional<SipRequest> read() {
        if (head.headers()
                .text("Content-Encoding")
                .filter(name -> !name.equalsIgnoreCase("identity"))
                .isPresent()) {
            refuse(Cause.MALFORMED, SipResponse.of(415).with("Accept-Encoding", "identity"));
            return Optional.empty();
        }
        try {
            return Optional.of(
                    head.with(JainMessageConverter.body(JainMessageParser.Notes.of(message).content, head.headers())));
        } catch (MalformedBodyException e) {
            refuse(Cause.MALFORMED, SipResponse.refusal(400, String.valueOf(e.getMessage())));
            return Optional.empty();
        }
    }

    @Override
    public SipResponse answer(SipResponse response) {
        // The same request must get the same tag.
        SipResponse complete = Transport.inReplyTo(head, response, Long.toHexString(key.getMostSignificantBits()));
        if (!head.is("ACK")) {
            if (response.status() == 503) {
                stack.refusals.add(key.getMostSignificantBits(), response);
            }
            stack.sockets.send(responseWriter.bytes(complete), flow, () -> {});
        }
        return complete;
    }

    @Override
    public void count(Cause cause) {
        rejectionCounters.add(cause);
    }

    void refuse(Cause cause, SipResponse response) {
        count(cause);
        answer(response);
    }

    void refuseAsTooLarge(String cause) {
        rejectionCounters.add(Cause.TOO_LARGE, RejectionCounters.TOO_LARGE);
        answer(SipResponse.refusal(513, cause));
    }

    /** Says whether this is a retransmission, or the ACK for a refusal, which has now been dealt with. */
    boolean passToTransaction() {
        Optional<SipResponse> refusal = stack.refusals.of(key.getMostSignificantBits());
        if (refusal.isPresent()) {
            answer(refusal.get());
            return true;
        }
        return (head.is("INVITE") || head.is("ACK")) ? passToStack() : answerAgain();
    }

    private boolean passToStack() {
        if (stack.findTransaction(JainStack.COOKIE.toLowerCase(Locale.ROOT) + key, true)
                        instanceof SIPServerTransaction known
                && (!head.is("ACK") || known.getLastResponseStatusCode() >= 300)) {
            stack.passRequest(forStack(), flow);
            return true;
        }
        return false;
    }

    private boolean answerAgain() {
        Optional<byte[]> known = stack.answers.of(key);
        known.filter(bytes -> bytes.length > 0).ifPresent(bytes -> stack.sockets.send(bytes, flow, () -> {}));
        return known.isPresent();
    }

    @Override
    public Transport.Responder accept() {
        if (head.is("ACK")) {
            return response -> {};
        }
        boolean invite = head.is("INVITE");
        Runnable release = stack.hold(size, invite ? LONGEST_INVITE : SipTimers.TRANSACTION);
        Transport.Responder transaction = invite ? new InviteTransaction() : otherTransaction();
        return new Transport.Responder() {
            @Override
            public void respond(SipResponse response) {
                onSender(() -> {
                    if (response.success() && flow.reliable()) {
                        stack.sockets.connections().keep(flow);
                    }
                    transaction.respond(response);
                    if (!response.provisional()) {
                        release.run();
                    }
                });
            }

            @Override
            public void abandon() {
                onSender(() -> {
                    transaction.abandon();
                    release.run();
                });
            }
        };
    }

    private void onSender(Runnable work) {
        sender.offer(work, 0, Long.MAX_VALUE);
    }

    private Transport.Responder otherTransaction() {
        if (!stack.isFull()) {
            stack.answers.begin(key);
        }
        return response -> {
            byte[] bytes = responseWriter.bytes(response);
            if (!flow.reliable() && bytes.length > TransportLimits.LARGEST_DATAGRAM) {
                rejectionCounters.add(Cause.TOO_LARGE, RejectionCounters.TOO_LARGE_FOR_UDP);
                SipResponse refusal = SipResponse.refusal(500, "the response does not fit a datagram; use TCP");
                bytes = responseWriter.bytes(
                        Transport.inReplyTo(head, refusal, response.toTag().orElse("none")));
            }
            if (isDisowning(response) || (flow.reliable() && !response.provisional())) {
                stack.answers.forget(key);
            } else {
                stack.answers.answered(key, bytes);
            }
            stack.sockets.send(bytes, flow, () -> {});
        };
    }

    /** Anyone can claim to be within a dialog. Such a claim leaves nothing behind, and is answered once. */
    private static boolean isDisowning(SipResponse response) {
        return response.status() == SipResponse.DOES_NOT_EXIST.status();
    }

    /**
     * The stack matches transactions by branch alone, searches them all for a branch of RFC 2543, and answers to
     * wherever Via says. So it is shown a Via that names the source, with a branch made of all that RFC 3261 17.2.3
     * compares, and the source in place of sent-by.
     */
    private PlainRequest forStack() {
        Via via;
        try {
            via = PlainRequest.via(flow.remote(), JainStack.COOKIE + key);
        } catch (ParseException | InvalidArgumentException e) {
            throw new IllegalArgumentException("not a source: " + flow, e);
        }
        message.setHeader(via);
        if (head.is("INVITE")) {
            SipRequest echoed = new SipRequest(
                    head.method(), head.uri(), head.headers().only("From", "To", "Call-ID", "CSeq"), Body.EMPTY);
            ResponseWriter writer = responseWriter;
            CSeq sequence = (CSeq) message.getCSeq();
            message.responses = status ->
                    writer.message(Transport.inReplyTo(echoed, SipResponse.of(status), "none"), via, sequence);
        }
        // The transaction outlives its response, and should not hold the body or the text of the headers.
        message.setApplicationData(null);
        return message;
    }

    private final class InviteTransaction implements Transport.Responder {
        private final Via via;
        private final CSeq sequence;
        private @Nullable SIPServerTransaction transaction;
        private boolean answered;

        InviteTransaction() {
            PlainRequest request = forStack();
            via = request.getTopmostVia();
            sequence = (CSeq) request.getCSeq();
            transaction = stack.isFull() ? null : stack.passRequest(request, flow);
        }

        @Override
        public void respond(SipResponse response) {
            SIPResponse written = responseWriter.message(response, via, sequence);
            SIPServerTransaction open = transaction;
            if (!response.provisional()) {
                transaction = null;
            }
            if (open != null && isDisowning(response)) {
                stack.discard(open);
                open = null;
            }
            if (!response.provisional() && !answered) {
                answered = true;
                if (response.success()) {
                    // The user agent keeps the request while it may have to repeat the 2xx.
                    stack.hold(size, SipTimers.TRANSACTION);
                } else if (open != null) {
                    // Only the refusal is kept, and the request's copy of the headers that it repeats.
                    stack.hold(2 * written.encodeAsBytes("").length, SipTimers.TRANSACTION);
                }
            }
            try {
                if (open == null) {
                    stack.sockets.send(written.encodeAsBytes(""), flow, () -> {});
                } else {
                    open.sendMessage(written);
                }
            } catch (IOException e) {
                LOG.debug("A {} could not be sent to {}: {}", response.status(), flow, e.toString());
            }
        }

        @Override
        public void abandon() {
            SIPServerTransaction open = transaction;
            transaction = null;
            if (open != null) {
                stack.discard(open);
            }
        }
    }
}
