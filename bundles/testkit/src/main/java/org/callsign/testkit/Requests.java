package org.callsign.testkit;

import org.callsign.api.CallType;
import org.callsign.api.policy.Affiliation;
import org.callsign.api.policy.AffiliationAccess;
import org.callsign.api.policy.AffiliationLimit;
import org.callsign.api.policy.AliasActivation;
import org.callsign.api.policy.AliasResolution;
import org.callsign.api.policy.AliasStatus;
import org.callsign.api.policy.AliasTakeOver;
import org.callsign.api.policy.CallAttempt;
import org.callsign.api.policy.Displacement;
import org.callsign.api.policy.DynamicData;
import org.callsign.api.policy.EmergencyCancellation;
import org.callsign.api.policy.FloorPriority;
import org.callsign.api.policy.Preemption;
import org.callsign.api.policy.Ringing;
import org.callsign.api.policy.RosterSubscription;

/** Where each builder starts. Identities are given as URIs. A fact that is not set is empty, false, 0 or normal, unless its method says otherwise. */
public final class Requests {
    private Requests() {}

    /** Starts an {@link AliasResolution}. */
    public static AliasResolutionBuilder aliasResolution(String alias) {
        return new AliasResolutionBuilder(alias);
    }

    /** Starts an {@link AliasActivation}. */
    public static AliasActivationBuilder aliasActivation(String alias, String user) {
        return new AliasActivationBuilder(alias, user);
    }

    /** Starts an {@link AliasTakeOver}. */
    public static AliasTakeOverBuilder aliasTakeOver(String alias, String user) {
        return new AliasTakeOverBuilder(alias, user);
    }

    /** Starts a {@link Displacement}. */
    public static DisplacementBuilder displacement(String alias, String user) {
        return new DisplacementBuilder(alias, user);
    }

    /** Starts an {@link AliasStatus}. */
    public static AliasStatusBuilder aliasStatus(String requester, String user) {
        return new AliasStatusBuilder(requester, user);
    }

    /** Starts a {@link Ringing}. */
    public static RingingBuilder ringing(String alias, String caller) {
        return new RingingBuilder(alias, caller);
    }

    /** Starts an {@link Affiliation}. */
    public static AffiliationBuilder affiliation(String group, String user) {
        return new AffiliationBuilder(group, user);
    }

    /** Starts an {@link AffiliationLimit}. */
    public static AffiliationLimitBuilder affiliationLimit(String user, int limit) {
        return new AffiliationLimitBuilder(user, limit);
    }

    /** Starts an {@link AffiliationAccess}. */
    public static AffiliationAccessBuilder affiliationAccess(
            AffiliationAccess.Action action, String requester, String user) {
        return new AffiliationAccessBuilder(action, requester, user);
    }

    /** Starts a {@link DynamicData}. */
    public static DynamicDataBuilder dynamicData(String group, String requester) {
        return new DynamicDataBuilder(group, requester);
    }

    /** Starts a {@link CallAttempt}. */
    public static CallAttemptBuilder callAttempt(CallType type, String caller) {
        return new CallAttemptBuilder(type, caller);
    }

    /** Starts a {@link Preemption}. */
    public static PreemptionBuilder preemption(String group, String user) {
        return new PreemptionBuilder(group, user);
    }

    /** Starts a {@link RosterSubscription}. */
    public static RosterSubscriptionBuilder rosterSubscription(String group, String requester) {
        return new RosterSubscriptionBuilder(group, requester);
    }

    /** Starts an {@link EmergencyCancellation}. */
    public static EmergencyCancellationBuilder emergencyCancellation(String group, String requester) {
        return new EmergencyCancellationBuilder(group, requester);
    }

    /** Starts a {@link FloorPriority}. */
    public static FloorPriorityBuilder floorPriority(CallType type, String user) {
        return new FloorPriorityBuilder(type, user);
    }
}
