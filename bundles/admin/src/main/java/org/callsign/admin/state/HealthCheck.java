package org.callsign.admin.state;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.callsign.admin.health.Health;
import org.callsign.admin.http.ApiException;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Loop;
import org.callsign.site.Directory;
import org.callsign.site.SiteProblem;

/** Whether the server is healthy and, if not, what is at fault. It needs nothing else to be running. */
public record HealthCheck(FeatureServices features, Supplier<Health> components) {
    /** Only the first two are ready for traffic. */
    public enum Condition {
        UP,
        /** Serving, although something is at fault. */
        DEGRADED,
        STARTING,
        STANDING_BY,
        DOWN;

        public boolean serving() {
            return this == UP || this == DEGRADED;
        }
    }

    /**
     * @param part what is at fault, such as {@code store} or {@code policy}
     * @param cause a fixed word for the kind of fault
     */
    public record FaultJson(String part, String cause, String message) {}

    /** The outcome of a check. */
    public record HealthJson(Condition status, List<FaultJson> faults) {}

    /** Down only if a restart would help: the loop is stuck. */
    public HealthJson live() {
        List<FaultJson> faults = new ArrayList<>();
        Loop loop = features.loop;
        try {
            if (loop != null) {
                new LoopCalls(loop).call(() -> true);
            }
        } catch (ApiException stuck) {
            faults.add(new FaultJson("loop", "stuck", String.valueOf(stuck.getMessage())));
        }
        return new HealthJson(faults.isEmpty() ? Condition.UP : Condition.DOWN, faults);
    }

    /** @param trusted whether to give messages that may name users, or quote the operator's files */
    public HealthJson ready(boolean trusted) {
        List<FaultJson> faults = new ArrayList<>(live().faults());
        Loop loop = features.loop;
        if (loop != null && !loop.writable()) {
            faults.add(new FaultJson("store", "commits_failing", "commits are failing, so changes are refused"));
        }
        if (loop != null && !loop.inCharge()) {
            faults.add(new FaultJson("lease", "not_renewed", "the lease could not be renewed, so nothing is sent"));
        }
        Health health = components.get();
        Condition status = switch (health.state()) {
            case READY -> faults.isEmpty() ? Condition.UP : Condition.DOWN;
            case STARTING -> Condition.STARTING;
            case STANDING_BY -> Condition.STANDING_BY;
            case FAILED -> Condition.DOWN;
        };
        if (health.state() != Health.State.READY) {
            faults.add(
                    status == Condition.STANDING_BY
                            ? new FaultJson("lease", "standing_by", health.reason())
                            : new FaultJson("bundles", "not_active", health.reason()));
        }
        faults.addAll(refusedFiles(trusted));
        for (Fault fault :
                FeatureServices.listed(loop, running -> running.faults().current())) {
            String message = trusted ? fault.message() : fault.cause().replace('_', ' ');
            faults.add(new FaultJson(fault.part(), fault.cause(), message));
        }
        return new HealthJson(status == Condition.UP && !faults.isEmpty() ? Condition.DEGRADED : status, faults);
    }

    private List<FaultJson> refusedFiles(boolean trusted) {
        List<FaultJson> faults = new ArrayList<>();
        FeatureServices.listed(features.directory, Directory::problems).stream()
                .limit(20)
                .map(problem ->
                        trusted ? problem : new SiteProblem(problem.file(), problem.line(), "the edit was refused"))
                .forEach(problem -> faults.add(new FaultJson("site", "edit_refused", problem.toString())));
        for (PoliciesResource.PolicyJson policy : new PoliciesResource(features).all()) {
            policy.error()
                    .ifPresent(error -> faults.add(new FaultJson(
                            "policy", "file_refused", policy.name() + ": " + (trusted ? error : "refused"))));
        }
        return faults;
    }
}
