package org.callsign.affiliation;

import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.EventFramework;
import org.callsign.events.publication.ServedUserState;
import org.callsign.events.publication.ServingSide;
import org.callsign.kernel.PerKeySerialiser;
import org.callsign.ports.policy.AffiliationLimitQuestion;
import org.callsign.ports.policy.Policies;
import org.callsign.site.User;

/** The limit on the groups that a user may have, over all clients (TS 24.379 9.2.2.2.3). */
record N2Limit(EventFramework events, Policies policies, ServingSide servingSide) {
    int of(UserId user) {
        return events.site().user(user).map(User::maxAffiliations).orElse(0);
    }

    /**
     * Gives the user's state after a change, cut down to N2 groups. By default the oldest groups stay.
     *
     * @param change is applied again after a policy's answer, because the state may have changed meanwhile
     */
    void fit(
            UserId user,
            UnaryOperator<ServedUserState> change,
            boolean emergency,
            PerKeySerialiser.Turn turn,
            Consumer<ServedUserState> fitted) {
        ServedUserState wished = change.apply(servingSide.stateOf(user));
        if (wished.wantedTargets().size() <= of(user)) {
            fitted.accept(wished);
            return;
        }
        policies.ask(() -> question(user, change, emergency), turn.await(chosen -> {
            ServedUserState before = servingSide.stateOf(user);
            ServedUserState after = change.apply(before);
            Set<Uri> kept = chosen.map(groups -> groups.stream().map(GroupId::uri))
                    .orElseGet(() -> candidates(before, after).stream())
                    .limit(of(user))
                    .collect(toSet());
            fitted.accept(after.keepingOnly(kept, before, events.loop().now()));
        }));
    }

    private AffiliationLimitQuestion question(UserId user, UnaryOperator<ServedUserState> change, boolean emergency) {
        ServedUserState before = servingSide.stateOf(user);
        List<Uri> candidates = candidates(before, change.apply(before));
        return new AffiliationLimitQuestion(
                user,
                candidates.stream().map(GroupId::new).toList(),
                candidates.stream()
                        .filter(before.wantedTargets()::contains)
                        .map(GroupId::new)
                        .toList(),
                of(user),
                emergency,
                events.site()::attributes,
                events.loop().now());
    }

    /** The present groups, then the new ones. */
    private static List<Uri> candidates(ServedUserState before, ServedUserState after) {
        Set<Uri> ordered = before.wantedTargets();
        ordered.retainAll(after.wantedTargets());
        ordered.addAll(after.wantedTargets());
        return List.copyOf(ordered);
    }
}
