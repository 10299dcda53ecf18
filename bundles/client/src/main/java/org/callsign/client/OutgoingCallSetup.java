package org.callsign.client;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.callsign.api.AliasId;
import org.callsign.api.Uri;
import org.callsign.client.Call.State;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.ResourceLists;
import org.callsign.sip.Dialog;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.jspecify.annotations.Nullable;

/** The caller's side of setting up a call. */
final class OutgoingCallSetup {
    private final ClientUserAgent agent;
    private final Account account;
    private final ClientCallDialog session;
    private final ClientCallMedia media;
    private @Nullable PendingClientRequest invite;
    private boolean cancelled;

    OutgoingCallSetup(ClientUserAgent agent, Account account, ClientCallDialog session, ClientCallMedia media) {
        this.agent = agent;
        this.account = account;
        this.session = session;
        this.media = media;
    }

    void dial(CallRequest request) {
        session.info = request.info().with(McpttInfo.CLIENT_ID, account.clientId());
        Body body = Body.of(media.offer(request.floor()), session.info);
        SipRequest message = agent.originate("INVITE", request.session().orElse(account.participating()))
                .plus(session.headers(""))
                .plus(McpttHeaders.ACCEPT_CONTACT)
                .plus(request.headers())
                .with(request.callees().isEmpty() ? body : body.with(new ResourceLists(request.callees())));
        invite = agent.send(message, (sent, response) -> received(request, sent, response));
    }

    CompletableFuture<Void> cancel() {
        cancelled = true;
        requireNonNull(invite).cancel();
        return session.state.when(State.ENDED::equals).thenRun(() -> {});
    }

    private void received(CallRequest request, SipRequest sent, SipResponse response) {
        Optional<Uri> holder = response.info().get(McpttInfo.REQUEST_URI);
        if (response.provisional()) {
            if (response.status() > 100) {
                session.state.set(State.RINGING);
            }
        } else if (response.success()) {
            session.enter(Dialog.answered(sent, response, agent.transport.flow()));
            if (cancelled) {
                ClientEventLoop.detach(session.bye());
            } else {
                session.updateInfo(request.info());
                session.accepted(response);
                session.connect();
            }
        } else if (response.status() == 300
                && holder.isPresent()
                && request.info().is(McpttInfo.CALL_TO_FUNCTIONAL_ALIAS_IND)
                && !cancelled) {
            dial(redirected(request, holder.get()));
        } else {
            session.end(new RefusedException(response));
        }
    }

    /** A private call to an alias goes on as a call to the holder that the server names (TS 24.379 11.1.1.2.1.1). */
    private static CallRequest redirected(CallRequest request, Uri holder) {
        McpttInfo info = request.info()
                .without(McpttInfo.CALL_TO_FUNCTIONAL_ALIAS_IND)
                .with(
                        McpttInfo.CALLED_FUNCTIONAL_ALIAS_URI,
                        new AliasId(request.callees().get(0)));
        return new CallRequest(info, List.of(holder), request.headers(), request.floor(), Optional.empty());
    }
}
