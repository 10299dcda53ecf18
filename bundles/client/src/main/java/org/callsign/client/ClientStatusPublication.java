package org.callsign.client;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Presence;
import org.callsign.sip.Expires;
import org.callsign.sip.SipRequest;
import org.jspecify.annotations.Nullable;

/**
 * A client's groups or aliases: it follows them by SUBSCRIBE and changes them by PUBLISH (TS 24.379 9.2.1, 9A.2.1).
 *
 * <p>A PUBLISH lists all that is wanted, so changes are made one at a time, and each starts from what was last
 * notified.
 */
final class ClientStatusPublication<I> {
    final MutableObservableValue<Map<I, String>> entries;

    private final ClientUserAgent agent;
    private final Account account;
    private final StatusDocumentFormat<I> format;
    private final StatusDocumentFormat.StatusNames statusNames;

    /** The p-id that was last echoed. */
    private final MutableObservableValue<String> echoed;

    private @Nullable SoftClientSubscription subscription;
    private CompletableFuture<?> subscribed = ClientEventLoop.done();
    private CompletableFuture<?> lastChange = ClientEventLoop.done();

    ClientStatusPublication(ClientUserAgent agent, Account account, StatusDocumentFormat<I> format) {
        this.agent = agent;
        this.account = account;
        this.format = format;
        statusNames = format.statusNames();
        entries = new MutableObservableValue<>(
                agent.loop, "what " + account.user() + " has " + statusNames.active(), Map.of());
        echoed = new MutableObservableValue<>(agent.loop, "the p-id notified to " + account.user(), "");
    }

    CompletableFuture<Void> follow() {
        if (subscription == null) {
            SipRequest subscribe = SoftClientSubscription.toPresence(
                    agent, account.participating(), Expires.MAX, Body.of(format.subscribing(info())));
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
        String pId = agent.transport.token();
        SipRequest publish = agent.originate("PUBLISH", account.participating())
                .with("Event", "presence")
                .with("Expires", Long.toString(list.isEmpty() ? 0 : Expires.MAX))
                .with(Body.of(info(), format.write(list, takeOver).withPId(pId)));
        CompletableFuture<String> seen = echoed.when(pId::equals);
        CompletableFuture<Void> outcome = agent.exchange(publish).thenCompose(accepted -> outcome(id, wanted, seen));
        ClientEventLoop.whenDone(outcome, () -> seen.cancel(false));
        return outcome;
    }

    /**
     * Succeeds as soon as the entry has the wanted status. Fails only once the p-id has been echoed and the entry is no
     * longer changing.
     */
    private CompletableFuture<Void> outcome(I id, boolean wanted, CompletableFuture<String> seen) {
        String goal = wanted ? statusNames.active() : "";
        CompletableFuture<Map<I, String>> reached =
                entries.when(all -> status(id).equals(goal));
        CompletableFuture<Map<I, String>> settled = seen.thenCompose(pId -> entries.when(
                all -> !status(id).equals(statusNames.starting()) && !status(id).equals(statusNames.ending())));
        return reached.acceptEither(settled, all -> {
            reached.cancel(false);
            String status = all.getOrDefault(id, "");
            if (!status.equals(goal)) {
                throw new RefusedException(id + " is " + (wanted ? "not " : "still ") + statusNames.active()
                        + (wanted && !status.isEmpty() ? " (" + status + ")" : ""));
            }
        });
    }

    private String status(I id) {
        return entries.get().getOrDefault(id, "");
    }

    private boolean isWanted(I id) {
        return status(id).equals(statusNames.starting()) || status(id).equals(statusNames.active());
    }

    private void notified(SipRequest notify) {
        notify.part(Presence.class).ifPresent(presence -> {
            entries.set(Collections.unmodifiableMap(format.read(presence)));
            presence.pId().ifPresent(echoed::set);
        });
    }

    private McpttInfo info() {
        return McpttInfo.EMPTY
                .with(McpttInfo.REQUEST_URI, account.user().uri())
                .with(McpttInfo.CLIENT_ID, account.clientId());
    }
}
