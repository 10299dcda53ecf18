package org.callsign.ports.subscription;

import java.util.List;
import org.callsign.api.UserId;

/** One feature's subscriptions, for an operator to look at. Used on the loop. */
public interface UserSubscriptions {
    /** Those that a user holds here, directly or through a peer. */
    List<SubscriptionSummary> subscriptionsOf(UserId user);
}
