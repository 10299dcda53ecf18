package org.callsign.client;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.PocSettings;
import org.callsign.sip.Expires;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;

/** Logging on and off: REGISTER (RFC 3261 clause 10) and the service settings (TS 24.379 7.2). */
final class ClientRegistration {
    private static final long LIFETIME = 3600;

    private final ClientUserAgent agent;
    private final Account account;
    private final SipRequest register;
    private long sequence;
    private Headers publication = Headers.NONE;
    private ClientEventLoop.Timer timer = ClientEventLoop.NO_TIMER;

    ClientRegistration(ClientUserAgent agent, Account account) {
        this.agent = agent;
        this.account = account;
        register = agent.originate(
                        "REGISTER", Uri.of("sip:" + account.participating().host()))
                .with("To", HeaderValue.address(account.identity()))
                .with("Contact", agent.contact())
                .with(Body.of(McpttInfo.EMPTY.with(McpttInfo.CLIENT_ID, account.clientId())));
    }

    CompletableFuture<Void> logOn() {
        publication = Headers.NONE;
        return register(LIFETIME).thenCompose(registered -> publishSettings(Expires.MAX));
    }

    /** Deregisters even if the settings have gone already. */
    CompletableFuture<Void> logOff() {
        timer.cancel();
        return publishSettings(0).exceptionally(gone -> null).thenCompose(withdrawn -> register(0));
    }

    private CompletableFuture<Void> register(long expires) {
        timer.cancel();
        // The next number is left for the answer to a challenge.
        sequence += 2;
        SipRequest request =
                register.with("CSeq", (sequence - 1) + " REGISTER").with("Expires", Long.toString(expires));
        return agent.exchange(request).thenAccept(response -> {
            if (expires > 0) {
                refreshAfter(Duration.ofSeconds(Math.max(1, granted(response) / 2)));
            }
        });
    }

    private void refreshAfter(Duration delay) {
        timer = agent.loop.after(
                delay,
                () -> register(LIFETIME).exceptionally(failure -> {
                    refreshAfter(SipTimers.TRANSACTION);
                    return null;
                }));
    }

    private long granted(SipResponse response) {
        return response.headers().values("Contact").stream()
                .filter(contact -> contact.uri().equals(register.uriIn("Contact")))
                .flatMapToLong(
                        contact -> Expires.number(contact.parameter("expires").orElse("")).stream())
                .findFirst()
                .orElse(response.expires().orElse(LIFETIME));
    }

    private CompletableFuture<Void> publishSettings(long expires) {
        SipRequest publish = agent.originate("PUBLISH", account.participating())
                .with("Event", "poc-settings")
                .with("Expires", Long.toString(expires))
                .plus(publication)
                .with(Body.of(
                        McpttInfo.EMPTY
                                .with(McpttInfo.REQUEST_URI, account.user().uri())
                                .with(McpttInfo.CLIENT_ID, account.clientId()),
                        PocSettings.of(PocSettings.Entity.of(account.clientId().value(), account.answerMode()))));
        return agent.exchange(publish)
                .thenAccept(response -> publication = response.headers()
                        .text("SIP-ETag")
                        .map(tag -> Headers.NONE.plus("SIP-If-Match", tag))
                        .orElse(Headers.NONE));
    }
}
