package org.callsign.client;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** What one server can ask of another. */
@ProviderType
public interface PeerServer {
    /** Fetches the holders of an alias (TS 24.379 9A.2.2.2.8), on behalf of a user or of nobody. */
    CompletableFuture<List<UserId>> resolve(AliasId alias, Optional<UserId> requester);
}
