package org.callsign.client;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.callsign.api.AliasId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.sip.SipRequest;

/** Resolves aliases as a peer's controlling function does (TS 24.379 9A.2.2.2.8). */
final class PeerAliasResolver implements PeerServer {
    private final ClientUserAgent agent;
    private final Uri controlling;

    PeerAliasResolver(ClientUserAgent agent, Uri controlling) {
        this.agent = agent;
        this.controlling = controlling;
    }

    @Override
    public CompletableFuture<List<UserId>> resolve(AliasId alias, Optional<UserId> requester) {
        Body body = Body.of(
                McpttInfo.EMPTY
                        .with(McpttInfo.REQUEST_URI, alias.uri())
                        .withOptional(McpttInfo.CALLING_USER_ID, requester),
                SimpleFilter.ofTuple(Presence.Kind.ALIAS, alias.toString()));
        SipRequest fetch = SoftClientSubscription.toPresence(agent, controlling, 0, body);
        return agent.loop
                .start(() -> new SoftClientSubscription(agent, fetch, notify -> {}, () -> {}).start())
                .thenApply(notify -> notify.part(Presence.class)
                        .orElseThrow(() -> new RefusedException("the NOTIFY does not say who holds " + alias))
                        .holders());
    }
}
