package org.callsign.policy.internal;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.callsign.kernel.Loop;
import org.callsign.policy.deploy.Deployer;
import org.callsign.policy.dispatch.PolicyDispatcher;
import org.callsign.policy.dispatch.PolicyMonitor;
import org.callsign.policy.dispatch.PolicyPoint;
import org.callsign.policy.log.DecisionLog;
import org.callsign.policy.log.DecisionRecordFactory;
import org.callsign.policy.log.QuestionAttributes;
import org.callsign.ports.policy.DecisionCount;
import org.callsign.ports.policy.DecisionRecord;
import org.callsign.ports.policy.PolicyAdmin;
import org.callsign.ports.policy.PolicyStatus;
import org.callsign.ports.policy.Question;

/** What an operator can do with policies: list, explain, roll back and read the decision log. */
record PolicyAdminService(
        Loop loop, PolicyDispatcher dispatcher, Deployer deployer, DecisionLog log, ExplainQuestionBuilder explainer)
        implements PolicyAdmin {
    @Override
    public List<PolicyStatus> policies() {
        List<PolicyMonitor.Failing> failing = dispatcher.monitor().failing();
        return deployer.statuses().stream()
                .map(status -> withFailures(status, failing))
                .toList();
    }

    /** Adds the failures of a jar's policies to its status, so that it does not show as simply in force. */
    private static PolicyStatus withFailures(PolicyStatus status, List<PolicyMonitor.Failing> failing) {
        boolean shadow = status.state() == PolicyStatus.State.SHADOW;
        List<String> failures = failing.stream()
                .filter(policy -> policy.origin().bundle().equals(status.bundle())
                        && policy.origin().version().equals(status.version())
                        && policy.origin().shadow() == shadow)
                .map(PolicyMonitor.Failing::message)
                .sorted()
                .toList();
        if (failures.isEmpty() || status.points().isEmpty()) {
            return status;
        }
        return new PolicyStatus(
                status.name(),
                shadow ? PolicyStatus.State.SHADOW : PolicyStatus.State.FAILED,
                status.bundle(),
                status.version(),
                status.points(),
                Optional.of(Stream.concat(status.error().stream(), failures.stream())
                        .collect(joining("; "))),
                status.canRollBack());
    }

    @Override
    public List<DecisionRecord> decisions() {
        return log.latest();
    }

    @Override
    public List<DecisionCount> decisionCounts() {
        return dispatcher.monitor().decisionCounts();
    }

    @Override
    public Map<String, List<String>> points() {
        Map<String, List<String>> points = new LinkedHashMap<>();
        for (PolicyPoint point : PolicyPoint.values()) {
            points.put(point.toString(), QuestionAttributes.names(point));
        }
        return points;
    }

    @Override
    public DecisionRecord explain(String point, Map<String, String> facts) {
        Question<?> question = explainer.question(point, facts);
        // The dispatcher answers by its deadline, unless this bundle stops first.
        return DecisionRecordFactory.of(
                0,
                loop.call(() -> dispatcher.explain(question))
                        .toCompletableFuture()
                        .copy()
                        .orTimeout(2, TimeUnit.MINUTES)
                        .join());
    }

    @Override
    public PolicyStatus rollback(String name) throws IOException {
        try {
            return deployer.rollback(name);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while rolling back " + name);
        }
    }
}
