package org.callsign.client;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.ConferenceInfo;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.sip.Expires;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipRequest;
import org.jspecify.annotations.Nullable;

/** Follows who is in a group call (TS 24.379 10.1.3.2), through full and partial documents (RFC 4575 4.6). */
final class ClientRosterSubscription {
    final MutableObservableValue<Map<UserId, Optional<AliasId>>> users;

    private final ClientUserAgent agent;
    private final ClientCallDialog session;
    private @Nullable SoftClientSubscription subscription;
    private CompletableFuture<?> subscribed = ClientEventLoop.done();
    private @Nullable ConferenceInfo known;

    ClientRosterSubscription(ClientUserAgent agent, ClientCallDialog session) {
        this.agent = agent;
        this.session = session;
        users = new MutableObservableValue<>(agent.loop, "the roster of " + agent.identity, Map.of());
    }

    /** The group that was called, or that the call came from. */
    Optional<Uri> group() {
        McpttInfo info = session.info;
        return info.get(McpttInfo.CALLING_GROUP_ID)
                .map(GroupId::uri)
                .or(() -> info.get(McpttInfo.SESSION_TYPE)
                        .filter(type -> type == SessionType.PREARRANGED || type == SessionType.CHAT)
                        .flatMap(type -> info.get(McpttInfo.REQUEST_URI)));
    }

    /** The server ends the subscription when the user leaves the call. */
    CompletableFuture<Void> follow() {
        if (subscription == null) {
            Uri group = group().orElseThrow(() -> new RefusedException("only a group call has a roster"));
            SipRequest subscribe = agent.originate("SUBSCRIBE", session.identity.orElseThrow())
                    .plus(McpttHeaders.ACCEPT_ICSI)
                    .with("Event", "conference")
                    .with("Expires", Long.toString(Expires.MAX))
                    .with("Accept", ConferenceInfo.MEDIA_TYPE)
                    .with(Body.of(McpttInfo.EMPTY.with(McpttInfo.REQUEST_URI, group)));
            subscription = new SoftClientSubscription(
                    agent,
                    subscribe,
                    notify -> notify.part(ConferenceInfo.class).ifPresent(this::apply),
                    this::ended);
            subscribed = subscription.start();
        }
        return subscribed.thenRun(() -> {});
    }

    private void apply(ConferenceInfo next) {
        if (next.state() != ConferenceInfo.State.PARTIAL) {
            known = next;
        } else if (known != null && next.version() == known.version() + 1) {
            known = known.apply(next);
        } else {
            requireNonNull(subscription).refresh();
            return;
        }
        Map<UserId, Optional<AliasId>> present = new LinkedHashMap<>();
        known.users().stream()
                .filter(user -> !user.status().equals(Optional.of(ConferenceInfo.Status.DISCONNECTED)))
                .forEach(user -> present.put(user.id(), user.alias()));
        users.set(Collections.unmodifiableMap(present));
    }

    private void ended() {
        subscription = null;
        known = null;
        users.set(Map.of());
    }
}
