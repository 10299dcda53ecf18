package org.callsign.testkit;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.callsign.api.Uri;
import org.callsign.api.policy.Request;
import org.osgi.annotation.versioning.ProviderType;

/**
 * What every builder can set.
 *
 * @param <B> the builder itself
 */
@ProviderType
public abstract class RequestBuilder<B extends RequestBuilder<B>> {
    private final Map<Uri, Map<String, String>> attributes = new HashMap<>();
    private Instant time = Instant.EPOCH;

    RequestBuilder() {}

    /** Sets {@link Request#time}, which is otherwise {@link Instant#EPOCH}. */
    public B time(Instant time) {
        this.time = time;
        return self();
    }

    /** Gives the user, group or alias with this URI one of its {@link Request#attributes}. */
    public B attribute(String identity, String name, String value) {
        Map<String, String> own = new HashMap<>(attributes.getOrDefault(Uri.of(identity), Map.of()));
        own.put(name, value);
        attributes.put(Uri.of(identity), Map.copyOf(own));
        return self();
    }

    Setting setting() {
        return new Setting(time, Map.copyOf(attributes));
    }

    @SuppressWarnings("unchecked") // Every subclass is in this package, and names itself.
    private B self() {
        return (B) this;
    }
}
