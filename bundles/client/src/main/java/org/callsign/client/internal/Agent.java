package org.callsign.client.internal;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.callsign.api.Uri;
import org.callsign.client.RefusedException;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Mcptt;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.site.Endpoint;

/** One identity's user agent: it completes requests, and proves or asserts who sends them. */
public final class Agent {
    final Link link;
    final Worker worker;
    final Uri identity;
    private final Optional<DigestAnswers> digest;

    public Agent(Link link, Uri identity, Optional<String> password) {
        this.link = link;
        this.worker = link.worker;
        this.identity = identity;
        digest = password.map(secret -> new DigestAnswers(identity.user(), secret, link::token));
    }

    /** A request outside any dialog. */
    Request originate(String method, Uri target) {
        Request request = Request.of(method, target)
                .with("From", HeaderValue.address(identity) + ";tag=" + link.token())
                .with("To", HeaderValue.address(target))
                .with("Call-ID", link.token() + link.token())
                .with("CSeq", "1 " + method)
                .with("P-Preferred-Service", Mcptt.ICSI);
        return digest.isPresent() ? request : request.plus(Mcptt.asserting(identity));
    }

    String contact() {
        Endpoint local = link.local();
        String[] parts = local.toString().split(":", 2);
        String user = identity.user().isEmpty() ? "" : identity.user() + "@";
        String transport = local.transport() == Endpoint.Transport.UDP ? "" : ";transport=" + parts[0];
        return HeaderValue.address(Uri.of("sip:" + user + parts[1] + transport)) + Mcptt.CONTACT_TAGS;
    }

    /** Sends a request, and reports its responses with the request as it was last sent. */
    ClientTransaction send(Request request, BiConsumer<Request, Response> responses) {
        ClientTransaction transaction = new ClientTransaction(link, digest, request, responses);
        transaction.start();
        return transaction;
    }

    /** The 2xx to a request; any other final response is a refusal. */
    CompletableFuture<Response> ask(Request request) {
        CompletableFuture<Response> answer = worker.expect(() -> "a " + request.method() + " is still unanswered");
        send(request, (sent, response) -> {
            if (response.success()) {
                answer.complete(response);
            } else if (!response.provisional()) {
                answer.completeExceptionally(new RefusedException(response));
            }
        });
        return answer;
    }

    /** As {@link #ask}, where the 2xx says nothing more. */
    CompletableFuture<Void> tell(Request request) {
        return ask(request).thenRun(() -> {});
    }
}
