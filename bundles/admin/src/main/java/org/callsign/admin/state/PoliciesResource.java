package org.callsign.admin.state;

import static org.callsign.admin.state.FeatureServices.listed;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.admin.http.ApiException;
import org.callsign.admin.http.ListQuery;
import org.callsign.admin.http.Page;
import org.callsign.ports.policy.DecisionRecord;
import org.callsign.ports.policy.PolicyAdmin;
import org.callsign.ports.policy.PolicyStatus;

/** The policies and their decisions. */
public record PoliciesResource(FeatureServices features) {
    /** A jar or a configuration in {@code deploy/}, or another bundle with a policy. */
    public record PolicyJson(
            String name,
            PolicyStatus.State state,
            String bundle,
            String version,
            List<String> points,
            Optional<String> error,
            boolean canRollBack) {

        static PolicyJson of(PolicyStatus policy) {
            return new PolicyJson(
                    policy.name(),
                    policy.state(),
                    policy.bundle(),
                    policy.version(),
                    policy.points(),
                    policy.error(),
                    policy.canRollBack());
        }
    }

    /** A policy point, and the names of its facts. */
    public record PointJson(String name, List<String> facts) {}

    /** A question to explain. */
    public record QuestionJson(String point, Map<String, String> facts) {}

    public Page<PolicyJson> list(ListQuery listQuery) {
        List<PolicyJson> all = admin().policies().stream().map(PolicyJson::of).toList();
        return listQuery.page(listQuery.matching(
                all,
                policy -> Stream.concat(Stream.of(policy.name(), policy.bundle()), policy.points().stream())
                        .toList()));
    }

    public Page<PointJson> points(ListQuery listQuery) {
        List<PointJson> all = admin().points().entrySet().stream()
                .map(point -> new PointJson(point.getKey(), point.getValue()))
                .toList();
        return listQuery.page(listQuery.matching(all, point -> List.of(point.name())));
    }

    public Page<DecisionRecord> decisions(ListQuery listQuery, Optional<String> outcome) {
        List<DecisionRecord> all = admin().decisions().stream()
                .filter(decision -> outcome.map(decision.outcome()::equals).orElse(true))
                .toList();
        return listQuery.page(listQuery.matching(all, PoliciesResource::words));
    }

    public DecisionRecord explain(QuestionJson question) {
        try {
            return admin().explain(question.point(), question.facts());
        } catch (IllegalArgumentException e) {
            throw ApiException.badRequest(String.valueOf(e.getMessage()));
        }
    }

    List<PolicyJson> all() {
        return listed(features.policies, PolicyAdmin::policies).stream()
                .map(PolicyJson::of)
                .toList();
    }

    PolicyAdmin admin() {
        return FeatureServices.need(features.policies, "policy");
    }

    private static List<?> words(DecisionRecord decision) {
        List<String> words = new ArrayList<>(decision.question().values());
        words.addAll(List.of(decision.point(), decision.outcome()));
        decision.answers().forEach(answer -> words.addAll(List.of(answer.policy(), answer.reason())));
        return words;
    }
}
