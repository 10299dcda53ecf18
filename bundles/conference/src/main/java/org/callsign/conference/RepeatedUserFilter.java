package org.callsign.conference;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.callsign.api.UserId;
import org.callsign.sip.SipTimers;

/**
 * Finds the users in a peer's roster whom the peer only repeats. TS 24.379 6.3.3.4 and 6.3.4.3 have each function list
 * the others' users too, and not tell them when one leaves.
 */
final class RepeatedUserFilter {
    /** A user who is still listed this long after leaving the rest of the call has joined at the peer. */
    private static final long REPEAT_NANOS = SipTimers.TRANSACTION.toNanos();

    /** Each repeated user, with the time at which they were seen to have left the rest of the call. */
    private final Map<UserId, OptionalLong> repeated = new HashMap<>();

    private Set<UserId> listed = Set.of();

    /** Takes the peer's latest roster. A user who is new in it, but already elsewhere in the call, is repeated. */
    void reported(Set<UserId> users, Set<UserId> elsewhere, long nowNanos) {
        review(elsewhere, nowNanos);
        repeated.keySet().retainAll(users);
        repeated.values().removeIf(left -> left.isPresent() && nowNanos - left.getAsLong() >= REPEAT_NANOS);
        users.stream()
                .filter(user -> !listed.contains(user) && elsewhere.contains(user))
                .forEach(user -> repeated.put(user, OptionalLong.empty()));
        listed = users;
    }

    /** Takes the users who are in the rest of the call now. */
    void review(Set<UserId> elsewhere, long nowNanos) {
        repeated.replaceAll((user, left) ->
                elsewhere.contains(user) ? OptionalLong.empty() : OptionalLong.of(left.orElse(nowNanos)));
    }

    boolean isRepeated(UserId user) {
        return repeated.containsKey(user);
    }
}
