package org.callsign.launcher.bench;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.callsign.api.policy.AffiliationAccess;
import org.callsign.api.policy.AffiliationAccessPolicy;
import org.callsign.api.policy.AliasResolution;
import org.callsign.api.policy.AliasResolutionPolicy;
import org.callsign.api.policy.AliasStatus;
import org.callsign.api.policy.AliasStatusPolicy;
import org.callsign.api.policy.CallAttempt;
import org.callsign.api.policy.CallPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.api.policy.DynamicData;
import org.callsign.api.policy.DynamicDataPolicy;

/** Takes 10 ms over each question, and allows everything. It runs in the server, from a jar of this class alone. */
public final class SlowPolicy
        implements DynamicDataPolicy, AffiliationAccessPolicy, AliasStatusPolicy, AliasResolutionPolicy, CallPolicy {
    @Override
    public Decision decide(DynamicData request) {
        return allowSlowly();
    }

    @Override
    public Decision decide(AffiliationAccess request) {
        return allowSlowly();
    }

    @Override
    public Decision decide(AliasStatus request) {
        return allowSlowly();
    }

    @Override
    public Decision decide(AliasResolution request) {
        return allowSlowly();
    }

    @Override
    public Decision decide(CallAttempt request) {
        return allowSlowly();
    }

    /** Waits for the answer as a policy would wait for a remote service. */
    private static Decision allowSlowly() {
        Executor service = CompletableFuture.delayedExecutor(10, TimeUnit.MILLISECONDS, Runnable::run);
        return CompletableFuture.supplyAsync(Decision::allow, service).join();
    }
}
