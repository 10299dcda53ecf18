package org.callsign.client.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.callsign.client.Account;
import org.callsign.client.RefusedException;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Presence;
import org.callsign.sip.Expires;
import org.callsign.sip.SipRequest;
import org.jspecify.annotations.Nullable;

/**
 * A client's groups or aliases: it follows them by SUBSCRIBE and changes them by PUBLISH (TS 24.379 9.2.1, 9A.2.1).
 *
 * <p>A PUBLISH lists all that is wanted, so changes take turns, and each starts from what was last notified.
 */
final class ClientStatusPublication<I> {
    final MutableObservableValue<Map<I, String>> entries;

    private final ClientUserAgent agent;
    private final Account account;
    private final StatusDocumentFormat<I> form;
    private final StatusDocumentFormat.Words words;

    /** The p-id that was last echoed. */
    private final MutableObservableValue<String> echoed;

    private @Nullable SoftClientSubscription subscription;
    private CompletableFuture<?> subscribed = ClientEventLoop.done();
    private CompletableFuture<?> lastChange = ClientEventLoop.done();

    ClientStatusPublication(ClientUserAgent agent, Account account, StatusDocumentFormat<I> form) {
        this.agent = agent;
        this.account = account;
        this.form = form;
        words = form.words();
        entries = new MutableObservableValue<>(
                agent.worker, "what " + account.user() + " has " + words.there(), Map.of());
        echoed = new MutableObservableValue<>(agent.worker, "the p-id notified to " + account.user(), "");
    }

    CompletableFuture<Void> follow() {
        if (subscription == null) {
            SipRequest subscribe = SoftClientSubscription.toPresence(
                    agent, account.participating(), Expires.MAX, Body.of(form.subscribing(info())));
            subscription = new SoftClientSubscription(agent, subscribe, this::notified, () -> subscription = null);
            subscribed = subscription.start();
        }
        return subscribed.thenRun(() -> {});
    }

    CompletableFuture<Void> stopFollowing() {
        return subscription == null ? ClientEventLoop.done() : subscription.end();
    }

    CompletableFuture<Void> change(I id, boolean wanted, boolean takeOver) {
        CompletableFuture<Void> change = lastChange
                .handle((result, failure) -> id)
                .thenCompose(turn -> follow())
                .thenCompose(following -> publish(id, wanted, takeOver));
        lastChange = change;
        return change;
    }

    private CompletableFuture<Void> publish(I id, boolean wanted, boolean takeOver) {
        List<I> list = Stream.concat(
                        entries.get().keySet().stream().filter(held -> !held.equals(id) && isWanted(held)),
                        wanted ? Stream.of(id) : Stream.empty())
                .toList();
        String pId = agent.clientTransport.token();
        SipRequest publish = agent.originate("PUBLISH", account.participating())
                .with("Event", "presence")
                .with("Expires", Long.toString(list.isEmpty() ? 0 : Expires.MAX))
                .with(Body.of(info(), form.write(list, takeOver).withPId(pId)));
        CompletableFuture<String> seen = echoed.when(pId::equals);
        CompletableFuture<Void> outcome = agent.ask(publish).thenCompose(accepted -> outcome(id, wanted, seen));
        ClientEventLoop.whenDone(outcome, () -> seen.cancel(false));
        return outcome;
    }

    /** Success shows for itself. Failure shows only once the p-id has been echoed, and the entry has settled. */
    private CompletableFuture<Void> outcome(I id, boolean wanted, CompletableFuture<String> seen) {
        String goal = wanted ? words.there() : "";
        CompletableFuture<Map<I, String>> reached =
                entries.when(all -> status(id).equals(goal));
        CompletableFuture<Map<I, String>> settled = seen.thenCompose(pId -> entries.when(
                all -> !status(id).equals(words.coming()) && !status(id).equals(words.going())));
        return reached.acceptEither(settled, all -> {
            reached.cancel(false);
            String status = all.getOrDefault(id, "");
            if (!status.equals(goal)) {
                throw new RefusedException(id + " is " + (wanted ? "not " : "still ") + words.there()
                        + (wanted && !status.isEmpty() ? " (" + status + ")" : ""));
            }
        });
    }

    private String status(I id) {
        return entries.get().getOrDefault(id, "");
    }

    private boolean isWanted(I id) {
        return status(id).equals(words.coming()) || status(id).equals(words.there());
    }

    private void notified(SipRequest notify) {
        notify.part(Presence.class).ifPresent(presence -> {
            entries.set(Collections.unmodifiableMap(form.read(presence)));
            presence.pId().ifPresent(echoed::set);
        });
    }

    private McpttInfo info() {
        return McpttInfo.EMPTY
                .with(McpttInfo.REQUEST_URI, account.user().uri())
                .with(McpttInfo.CLIENT_ID, account.clientId());
    }
}
