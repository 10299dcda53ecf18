package org.callsign.sip.jain;

import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sip.InvalidArgumentException;
import javax.sip.SipException;
import org.callsign.codec.Body;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.net.RejectionCounters;
import org.callsign.sip.net.TransportLimits;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Endpoint;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes requests and starts their transactions. */
final class RequestSender {
    private static final Logger LOG = LoggerFactory.getLogger(RequestSender.class);
    private static final int MAX_UNSENT_REQUESTS = 100_000;
    static final SipResponse UNREACHABLE = SipResponse.refusal(503, "the next hop cannot be reached");
    static final SipResponse NO_ANSWER = SipResponse.refusal(408, "the next hop does not answer");

    /** By the user agent's branch. */
    private final Map<String, FailoverRequest> failovers = new ConcurrentHashMap<>();

    final JainStack stack;
    final NextHopTargets targets;
    private final BoundedQueueThread sender;
    private final RejectionCounters rejections;
    private final Function<SipFlow, Endpoint> localEnd;
    private final Responses responses;

    /** Receives the responses, both those from the network and those generated locally. */
    interface Responses {
        void accept(SipResponse response, String branch, SipFlow flow);
    }

    RequestSender(
            JainStack stack,
            BoundedQueueThread sender,
            RejectionCounters rejections,
            NextHopTargets targets,
            Function<SipFlow, Endpoint> localEnd,
            Responses responses) {
        this.stack = stack;
        this.sender = sender;
        this.rejections = rejections;
        this.targets = targets;
        this.localEnd = localEnd;
        this.responses = responses;
    }

    /** RFC 3261 17.1.4: a request that is unanswered when its connection closes goes to its next target. Any thread. */
    void closed(SipFlow connection) {
        failovers.values().forEach(failover -> failover.closed(connection));
    }

    /** Any thread. */
    void send(SipRequest request, String branch, SipFlow flow) {
        SipRequest head = request.with(Body.EMPTY);
        Consumer<SipResponse> failure =
                response -> responses.accept(Transport.inReplyTo(head, response, "none"), branch, flow);
        // Which address Via names depends on the far end's.
        stack.sockets.whenResolved(flow, () -> {
            Runnable work =
                    () -> guarded(() -> start(request, branch, flow, failure), () -> failure.accept(UNREACHABLE));
            if (!sender.offer(work, 1, MAX_UNSENT_REQUESTS)) {
                rejections.add(SipCounters.Cause.OVERLOAD, RejectionCounters.SEND_QUEUE_FULL);
                failure.accept(SipResponse.refusal(503, "too much waits to be sent"));
            }
        });
    }

    /** Passes on a response that has come, unless its request goes to another address now. */
    void received(SipResponse response, String written, SipFlow flow) {
        String branch = FailoverRequest.branchOf(written);
        FailoverRequest failover = failovers.get(branch);
        if (failover == null || failover.acceptResponse(response, written)) {
            responses.accept(response, branch, flow);
        }
    }

    private void start(SipRequest request, String branch, SipFlow flow, Consumer<SipResponse> failure) {
        FailoverRequest invite = request.is("CANCEL") ? failovers.get(branch) : null;
        if (invite != null) {
            invite.cancel(request, failure);
            return;
        }
        Endpoint sentBy = sentBy(flow, flow);
        byte[] bytes = JainMessageConverter.bytes(request, sentBy, branch);
        // An INVITE from before a restart was most likely large, and its CANCEL must go the same way.
        int size = request.is("CANCEL") && !stack.hasClientTransaction(branch)
                ? NextHopTargets.LARGE_BYTES + 1
                : bytes.length;
        boolean mayFailOver = !request.is("ACK") && (!request.is("CANCEL") || size > bytes.length);
        List<NextHopTargets.Target> candidates = mayFailOver ? targets.of(flow, size) : List.of();
        if (!candidates.isEmpty()) {
            FailoverRequest failover = new FailoverRequest(this, request, branch, flow, candidates, failure);
            failovers.put(branch, failover);
            failover.next();
        } else if (!flow.reliable() && bytes.length > TransportLimits.MAX_DATAGRAM_BYTES) {
            failure.accept(tooLarge());
        } else if (request.is("ACK")) {
            stack.sockets.send(bytes, flow, () -> {});
        } else {
            write(request, sentBy, branch, bytes, flow, failure);
        }
    }

    SipResponse tooLarge() {
        rejections.add(SipCounters.Cause.TOO_LARGE, RejectionCounters.TOO_LARGE_FOR_UDP);
        return SipResponse.refusal(513, "the request does not fit a datagram");
    }

    /** Via names the transport really used (RFC 3261 18.1.1), and the address by which the far end knows us. */
    Endpoint sentBy(SipFlow known, SipFlow used) {
        Endpoint local = localEnd.apply(known);
        return new Endpoint(used.remote().transport(), local.host(), local.port());
    }

    void write(
            SipRequest request,
            Endpoint sentBy,
            String branch,
            byte[] bytes,
            SipFlow flow,
            Consumer<SipResponse> failure) {
        try {
            stack.send(
                    PlainRequest.forSending(request, sentBy, branch, bytes),
                    flow,
                    () -> failure.accept(UNREACHABLE),
                    () -> failure.accept(NO_ANSWER));
        } catch (SipException | ParseException | InvalidArgumentException e) {
            LOG.debug("A {} could not be sent to {}: {}", request.method(), flow, e.toString());
            failure.accept(UNREACHABLE);
        }
    }

    void forget(String branch, FailoverRequest failover) {
        failovers.remove(branch, failover);
    }

    /** Runs a further step of a request on the thread that sends. */
    void later(Runnable step, Runnable failed) {
        sender.offer(() -> guarded(step, failed), 0, Long.MAX_VALUE);
    }

    private static void guarded(Runnable work, Runnable failed) {
        try {
            work.run();
        } catch (RuntimeException e) {
            LOG.debug("A request could not be sent: {}", e.toString());
            failed.run();
        }
    }
}
