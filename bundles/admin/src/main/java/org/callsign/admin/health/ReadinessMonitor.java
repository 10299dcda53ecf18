package org.callsign.admin.health;

import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.AllServiceListener;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.condition.Condition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches Callsign's components, and says when they are all active.
 *
 * <p>The launcher and tests learn the outcome from a {@link Condition}: {@code callsign.ready}, or {@code
 * callsign.failed} with a {@code reason} when a start or a take-over cannot succeed. It polls, because Declarative
 * Services announces changes only seconds later.
 */
@Component(immediate = true, service = ReadinessMonitor.class)
public final class ReadinessMonitor {
    private static final Logger LOG = LoggerFactory.getLogger(ReadinessMonitor.class);

    private final BundleContext context;
    private final ServiceComponentRuntime runtime;
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "callsign-readiness"));

    private volatile Health health = new Health(Health.State.STARTING, "");
    private @Nullable ComponentInspection last;
    private long unchangedSince;
    private boolean served;
    private @Nullable ServiceRegistration<?> condition;

    private volatile boolean standby;

    /** Remembers a time on standby that was shorter than the time between two inspections. */
    private final AtomicBoolean stoodBy = new AtomicBoolean();

    private final AtomicBoolean changed = new AtomicBoolean();

    @Activate
    public ReadinessMonitor(BundleContext context, @Reference ServiceComponentRuntime runtime) {
        this.context = context;
        this.runtime = runtime;
        context.addServiceListener((AllServiceListener) event -> changed.set(true));
        context.addBundleListener(event -> changed.set(true));
        thread.execute(this::watch);
    }

    /** The result of the latest inspection. Any thread. */
    public Health health() {
        return health;
    }

    @Reference(
            service = Condition.class,
            target = "(osgi.condition.id=callsign.standby)",
            cardinality = OPTIONAL,
            policy = DYNAMIC)
    void setStandby(Map<String, Object> properties) {
        standby = true;
        stoodBy.set(true);
    }

    void unsetStandby(Map<String, Object> properties) {
        standby = false;
    }

    @Deactivate
    void stop() throws InterruptedException {
        thread.shutdownNow();
        thread.awaitTermination(10, TimeUnit.SECONDS);
        unregisterCondition();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // each round handles its own failures
    private void watch() {
        try {
            // An inspection takes milliseconds, and a server that is ready stays so until something changes.
            if (changed.getAndSet(false) || health.state() != Health.State.READY) {
                inspect();
            }
        } catch (RuntimeException e) {
            changed.set(true);
            LOG.debug("The components changed while they were inspected", e);
        }
        thread.schedule(this::watch, health.state() == Health.State.STARTING ? 25 : 200, TimeUnit.MILLISECONDS);
    }

    private void inspect() {
        ComponentInspection found = ComponentInspection.of(context.getBundles(), runtime);
        boolean standingBy = stoodBy.getAndSet(false) || standby;
        if (standingBy || !found.equals(last)) {
            last = found;
            unchangedSince = System.nanoTime();
        }
        Health before = health;
        health = Health.of(found, standingBy, Duration.ofNanos(System.nanoTime() - unchangedSince));
        if (health.state() != before.state()) {
            found.failures().forEach((component, trace) -> LOG.debug("{} did not activate: {}", component, trace));
            announce();
        }
    }

    @SuppressWarnings("SystemOut") // scripts wait for the line, whatever the log level
    private void announce() {
        unregisterCondition();
        switch (health.state()) {
            case READY -> {
                served = true;
                System.out.println("Callsign is ready");
                registerCondition(Map.of(Condition.CONDITION_ID, "callsign.ready"));
            }
            case FAILED -> {
                if (!served) {
                    registerCondition(Map.of(Condition.CONDITION_ID, "callsign.failed", "reason", health.reason()));
                }
                // The launcher says why a start failed; in any other container the log must.
                if (served || context.getProperty("callsign.install") == null) {
                    LOG.error("Callsign cannot serve: {}", health.reason());
                }
            }
            case STANDING_BY -> served = false;
            case STARTING -> LOG.debug("Callsign is starting: {}", health.reason());
        }
    }

    private void registerCondition(Map<String, String> properties) {
        condition =
                context.registerService(Condition.class, Condition.INSTANCE, FrameworkUtil.asDictionary(properties));
    }

    private void unregisterCondition() {
        if (condition != null) {
            condition.unregister();
            condition = null;
        }
    }
}
