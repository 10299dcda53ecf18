package org.callsign.events;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfo;

/**
 * What a subscription is about. It is stored, so that it outlives the request that stated it.
 *
 * @param subscriber the user on whose behalf it is made; a peer need not name one
 * @param filter what narrows the subscription, in a form that the event package chooses
 */
public record SubscriptionTarget(Uri resource, Optional<UserId> subscriber, Set<String> filter) {
    public static SubscriptionTarget of(Uri resource, UserId subscriber) {
        return new SubscriptionTarget(resource, Optional.of(subscriber), Set.of());
    }

    /** The info that names the resource and the subscriber to a peer. */
    public McpttInfo info() {
        return McpttInfo.EMPTY
                .with(McpttInfo.REQUEST_URI, resource)
                .withOptional(McpttInfo.CALLING_USER_ID, subscriber);
    }

    /** With a named value in its filter, if there is one. */
    public SubscriptionTarget with(String name, Optional<String> value) {
        Set<String> more = new HashSet<>(filter);
        value.ifPresent(text -> more.add(name + "=" + text));
        return new SubscriptionTarget(resource, subscriber, Set.copyOf(more));
    }

    /** A value that {@link #with} has put in the filter. */
    public Optional<String> value(String name) {
        for (String item : filter) {
            if (item.startsWith(name + "=")) {
                return Optional.of(item.substring(name.length() + 1));
            }
        }
        return Optional.empty();
    }
}
