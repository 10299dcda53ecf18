package org.callsign.client;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.callsign.api.Uri;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Endpoint;

/** One identity's user agent: it completes requests, and proves or asserts who sends them. */
final class ClientUserAgent {
    final ClientTransport transport;
    final ClientEventLoop loop;
    final Uri identity;
    private final Optional<DigestResponder> digest;

    ClientUserAgent(ClientTransport transport, Uri identity, Optional<String> password) {
        this.transport = transport;
        this.loop = transport.loop;
        this.identity = identity;
        digest = password.map(secret -> new DigestResponder(identity.user(), secret, transport::token));
    }

    /** A request outside any dialog. */
    SipRequest originate(String method, Uri target) {
        SipRequest request = SipRequest.of(method, target)
                .with("From", HeaderValue.address(identity) + ";tag=" + transport.token())
                .with("To", HeaderValue.address(target))
                .with("Call-ID", transport.token() + transport.token())
                .with("CSeq", "1 " + method)
                .with("P-Preferred-Service", McpttHeaders.ICSI);
        return digest.isPresent() ? request : request.plus(McpttHeaders.asserting(identity));
    }

    String contact() {
        Endpoint local = transport.local();
        String[] parts = local.toString().split(":", 2);
        String user = identity.user().isEmpty() ? "" : identity.user() + "@";
        String transport = local.transport() == Endpoint.Transport.UDP ? "" : ";transport=" + parts[0];
        return HeaderValue.address(Uri.of("sip:" + user + parts[1] + transport)) + McpttHeaders.CONTACT_TAGS;
    }

    /** Sends a request, and reports its responses with the request as it was last sent. */
    PendingClientRequest send(SipRequest request, BiConsumer<SipRequest, SipResponse> responses) {
        PendingClientRequest transaction = new PendingClientRequest(transport, digest, request, responses);
        transaction.start();
        return transaction;
    }

    /** The 2xx to a request; any other final response is a refusal. */
    CompletableFuture<SipResponse> exchange(SipRequest request) {
        CompletableFuture<SipResponse> answer = loop.expect(() -> "a " + request.method() + " is still unanswered");
        send(request, (sent, response) -> {
            if (response.success()) {
                answer.complete(response);
            } else if (!response.provisional()) {
                answer.completeExceptionally(new RefusedException(response));
            }
        });
        return answer;
    }

    /** As {@link #exchange}, where the 2xx says nothing more. */
    CompletableFuture<Void> requestWithoutResult(SipRequest request) {
        return exchange(request).thenRun(() -> {});
    }
}
