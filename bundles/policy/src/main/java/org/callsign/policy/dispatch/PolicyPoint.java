package org.callsign.policy.dispatch;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.callsign.api.policy.AffiliationAccessPolicy;
import org.callsign.api.policy.AffiliationLimitPolicy;
import org.callsign.api.policy.AffiliationPolicy;
import org.callsign.api.policy.AliasActivationPolicy;
import org.callsign.api.policy.AliasResolutionPolicy;
import org.callsign.api.policy.AliasStatusPolicy;
import org.callsign.api.policy.AliasTakeOverPolicy;
import org.callsign.api.policy.CallPolicy;
import org.callsign.api.policy.DisplacementPolicy;
import org.callsign.api.policy.DynamicDataPolicy;
import org.callsign.api.policy.EmergencyCancellationPolicy;
import org.callsign.api.policy.FloorPriorityPolicy;
import org.callsign.api.policy.PreemptionPolicy;
import org.callsign.api.policy.RingingPolicy;
import org.callsign.api.policy.RosterPolicy;
import org.callsign.ports.policy.AffiliationAccessQuestion;
import org.callsign.ports.policy.AffiliationLimitQuestion;
import org.callsign.ports.policy.AffiliationQuestion;
import org.callsign.ports.policy.AliasActivationQuestion;
import org.callsign.ports.policy.AliasResolutionQuestion;
import org.callsign.ports.policy.AliasStatusQuestion;
import org.callsign.ports.policy.AliasTakeOverQuestion;
import org.callsign.ports.policy.CallQuestion;
import org.callsign.ports.policy.DisplacementQuestion;
import org.callsign.ports.policy.DynamicDataQuestion;
import org.callsign.ports.policy.EmergencyCancellationQuestion;
import org.callsign.ports.policy.FloorPriorityQuestion;
import org.callsign.ports.policy.PreemptionQuestion;
import org.callsign.ports.policy.Question;
import org.callsign.ports.policy.RingingQuestion;
import org.callsign.ports.policy.RosterQuestion;

/** The policy points: each one's interface, and the question that is put to it. */
public enum PolicyPoint {
    ALIAS_RESOLUTION(AliasResolutionPolicy.class, AliasResolutionQuestion.class),
    ALIAS_ACTIVATION(AliasActivationPolicy.class, AliasActivationQuestion.class),
    ALIAS_TAKE_OVER(AliasTakeOverPolicy.class, AliasTakeOverQuestion.class),
    DISPLACEMENT(DisplacementPolicy.class, DisplacementQuestion.class),
    ALIAS_STATUS(AliasStatusPolicy.class, AliasStatusQuestion.class),
    RINGING(RingingPolicy.class, RingingQuestion.class),
    AFFILIATION(AffiliationPolicy.class, AffiliationQuestion.class),
    AFFILIATION_LIMIT(AffiliationLimitPolicy.class, AffiliationLimitQuestion.class),
    AFFILIATION_ACCESS(AffiliationAccessPolicy.class, AffiliationAccessQuestion.class),
    DYNAMIC_DATA(DynamicDataPolicy.class, DynamicDataQuestion.class),
    CALL(CallPolicy.class, CallQuestion.class),
    PREEMPTION(PreemptionPolicy.class, PreemptionQuestion.class),
    ROSTER(RosterPolicy.class, RosterQuestion.class),
    EMERGENCY_CANCELLATION(EmergencyCancellationPolicy.class, EmergencyCancellationQuestion.class),
    FLOOR_PRIORITY(FloorPriorityPolicy.class, FloorPriorityQuestion.class);

    private static final Map<Class<?>, PolicyPoint> BY_POLICY =
            Stream.of(values()).collect(Collectors.toMap(PolicyPoint::policy, point -> point));

    private final Class<?> policy;
    private final Class<? extends Question<?>> question;

    PolicyPoint(Class<?> policy, Class<? extends Question<?>> question) {
        this.policy = policy;
        this.question = question;
    }

    public static PolicyPoint of(Question<?> question) {
        return requireNonNull(BY_POLICY.get(question.point()));
    }

    public static Optional<PolicyPoint> named(String name) {
        return Stream.of(values())
                .filter(point -> point.toString().equals(name))
                .findAny();
    }

    public Class<?> policy() {
        return policy;
    }

    public Class<? extends Question<?>> question() {
        return question;
    }

    /** The name that operators see, such as {@code alias-resolution}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
