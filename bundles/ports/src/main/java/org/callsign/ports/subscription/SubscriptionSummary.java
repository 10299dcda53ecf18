package org.callsign.ports.subscription;

import java.time.Instant;
import org.callsign.api.Uri;

/**
 * One subscription.
 *
 * @param feature the feature that serves it, such as {@code affiliation}
 * @param event its event package, such as {@code presence}
 * @param address where its NOTIFYs go
 */
public record SubscriptionSummary(String feature, String event, Uri resource, String address, Instant expires) {}
