package org.callsign.sip.jain;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.callsign.sip.Response;

/**
 * The latest requests that were refused for load, without a transaction. A copy of one must be refused too, or it would
 * take effect although its sender was told that it had not. Used on the parser's thread.
 */
final class Refusals {
    private static final int MOST = 1 << 15;

    private final Map<UUID, Response> latest = new LinkedHashMap<>();

    void add(UUID key, Response refusal) {
        latest.put(key, refusal);
        if (latest.size() > MOST) {
            latest.remove(latest.keySet().iterator().next());
        }
    }

    Optional<Response> of(UUID key) {
        return Optional.ofNullable(latest.get(key));
    }
}
