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

/** A request that has been parsed, and has no server transaction yet. */
final class NewRequest implements UndecodedRequest {
    private static final Logger LOG = LoggerFactory.getLogger(NewRequest.class);

    /** Longer than an INVITE usually rings. */
    private static final Duration MAX_INVITE_DURATION = SipTimers.TRANSACTION.multipliedBy(3);

    private final PlainRequest message;
    private final SipRequest head;
    private final SipFlow flow;
    private final JainStack stack;
    private final BoundedQueueThread sender;
    private final RejectionCounters rejections;
    private final ResponseWriter responseWriter;
    private final UUID key;
    private final int size;

    NewRequest(
            PlainRequest message,
            SipFlow flow,
            JainStack stack,
            BoundedQueueThread sender,
            RejectionCounters rejections) {
        this.message = message;
        this.flow = flow;
        this.stack = stack;
        this.sender = sender;
        this.rejections = rejections;
        head = JainMessageConverter.head(message);
        size = JainMessageParser.ParseState.of(message).size;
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
            return Optional.of(head.with(
                    JainMessageConverter.body(JainMessageParser.ParseState.of(message).content, head.headers())));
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
        rejections.add(cause);
    }

    void refuse(Cause cause, SipResponse response) {
        count(cause);
        answer(response);
    }

    void refuseAsTooLarge(String cause) {
        rejections.add(Cause.TOO_LARGE, RejectionCounters.TOO_LARGE);
        answer(SipResponse.refusal(513, cause));
    }

    /** Handles a retransmission, or the ACK for a non-2xx response, and returns whether this request was one. */
    boolean passToTransaction() {
        Optional<SipResponse> refusal = stack.refusals.of(key.getMostSignificantBits());
        if (refusal.isPresent()) {
            answer(refusal.get());
            return true;
        }
        return (head.is("INVITE") || head.is("ACK")) ? passToStack() : resendResponse();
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

    private boolean resendResponse() {
        Optional<byte[]> known = stack.nonInviteTransactions.of(key);
        known.filter(bytes -> bytes.length > 0).ifPresent(bytes -> stack.sockets.send(bytes, flow, () -> {}));
        return known.isPresent();
    }

    @Override
    public Transport.Responder accept() {
        if (head.is("ACK")) {
            return response -> {};
        }
        boolean invite = head.is("INVITE");
        Runnable release = stack.reserveMemory(size, invite ? MAX_INVITE_DURATION : SipTimers.TRANSACTION);
        Transport.Responder transaction = invite ? new InviteTransaction() : nonInviteTransaction();
        return new Transport.Responder() {
            @Override
            public void respond(SipResponse response) {
                onSender(() -> {
                    if (response.success() && flow.reliable()) {
                        stack.sockets.connections().confirm(flow);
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

    private Transport.Responder nonInviteTransaction() {
        if (!stack.isFull()) {
            stack.nonInviteTransactions.begin(key);
        }
        return response -> {
            byte[] bytes = responseWriter.bytes(response);
            if (!flow.reliable() && bytes.length > TransportLimits.MAX_DATAGRAM_BYTES) {
                rejections.add(Cause.TOO_LARGE, RejectionCounters.TOO_LARGE_FOR_UDP);
                SipResponse refusal = SipResponse.refusal(500, "the response does not fit a datagram; use TCP");
                bytes = responseWriter.bytes(
                        Transport.inReplyTo(head, refusal, response.toTag().orElse("none")));
            }
            if (isUnknownDialog(response) || (flow.reliable() && !response.provisional())) {
                stack.nonInviteTransactions.forget(key);
            } else {
                stack.nonInviteTransactions.answered(key, bytes);
            }
            stack.sockets.send(bytes, flow, () -> {});
        };
    }

    /** Anyone can send a request with a To tag. So a 481 is sent once, and no transaction state is kept for it. */
    private static boolean isUnknownDialog(SipResponse response) {
        return response.status() == SipResponse.DOES_NOT_EXIST.status();
    }

    /**
     * Replaces the Via that JAIN-SIP sees. JAIN-SIP matches transactions by branch alone, searches them all for an RFC
     * 2543 branch, and responds to the address in Via. So the new Via has the source address as its sent-by. Its branch
     * is a hash of the fields that RFC 3261 17.2.3 compares, with the source in place of sent-by.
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
            if (open != null && isUnknownDialog(response)) {
                stack.discard(open);
                open = null;
            }
            if (!response.provisional() && !answered) {
                answered = true;
                if (response.success()) {
                    // The user agent keeps the request while it may have to repeat the 2xx.
                    stack.reserveMemory(size, SipTimers.TRANSACTION);
                } else if (open != null) {
                    // Only the refusal is kept, and the request's copy of the headers that it repeats.
                    stack.reserveMemory(2 * written.encodeAsBytes("").length, SipTimers.TRANSACTION);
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
