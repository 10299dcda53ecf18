package org.callsign.admin.state;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.callsign.admin.health.Health;
import org.callsign.admin.http.Refusal;
import org.callsign.kernel.Loop;
import org.callsign.site.Directory;
import org.callsign.site.Problem;

/** Whether the server is well and, if not, what is at fault. It needs nothing else to be running. */
public record Checkup(Features features, Supplier<Health> components) {
    /** Only the first two are ready for traffic. */
    public enum Condition {
        UP,
        /** Serving, although an edit or a policy was refused. */
        DEGRADED,
        STARTING,
        STANDING_BY,
        DOWN;

        public boolean serving() {
            return this == UP || this == DEGRADED;
        }
    }

    /** @param part {@code bundles}, {@code lease}, {@code loop}, {@code store}, {@code site} or {@code policy} */
    public record FaultJson(String part, String message) {}

    /** The outcome of a check. */
    public record HealthJson(Condition status, List<FaultJson> faults) {}

    /** Down only if a restart is the cure: the loop is stuck. */
    public HealthJson live() {
        List<FaultJson> faults = new ArrayList<>();
        Loop loop = features.loop;
        try {
            if (loop != null) {
                new Steps(loop).call(() -> true);
            }
        } catch (Refusal stuck) {
            faults.add(new FaultJson("loop", String.valueOf(stuck.getMessage())));
        }
        return new HealthJson(faults.isEmpty() ? Condition.UP : Condition.DOWN, faults);
    }

    /** @param trusted whether to give messages that may quote the operator's files */
    public HealthJson ready(boolean trusted) {
        List<FaultJson> faults = new ArrayList<>(live().faults());
        Loop loop = features.loop;
        if (loop != null && !loop.writable()) {
            faults.add(new FaultJson("store", "commits are failing, so changes are refused"));
        }
        if (loop != null && !loop.inCharge()) {
            faults.add(new FaultJson("lease", "the lease could not be renewed, so nothing is sent"));
        }
        Health health = components.get();
        Condition status = switch (health.state()) {
            case READY -> faults.isEmpty() ? Condition.UP : Condition.DOWN;
            case STARTING -> Condition.STARTING;
            case STANDING_BY -> Condition.STANDING_BY;
            case FAILED -> Condition.DOWN;
        };
        if (health.state() != Health.State.READY) {
            faults.add(new FaultJson(status == Condition.STANDING_BY ? "lease" : "bundles", health.reason()));
        }
        faults.addAll(refusedFiles(trusted));
        return new HealthJson(status == Condition.UP && !faults.isEmpty() ? Condition.DEGRADED : status, faults);
    }

    private List<FaultJson> refusedFiles(boolean trusted) {
        List<FaultJson> faults = new ArrayList<>();
        Features.listed(features.directory, Directory::problems).stream()
                .limit(20)
                .map(problem -> trusted ? problem : new Problem(problem.file(), problem.line(), "the edit was refused"))
                .forEach(problem -> faults.add(new FaultJson("site", problem.toString())));
        for (PolicyDesk.PolicyJson policy : new PolicyDesk(features).all()) {
            policy.error()
                    .ifPresent(error ->
                            faults.add(new FaultJson("policy", policy.name() + ": " + (trusted ? error : "refused"))));
        }
        return faults;
    }
}
