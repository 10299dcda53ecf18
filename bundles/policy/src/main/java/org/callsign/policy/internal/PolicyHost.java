package org.callsign.policy.internal;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.callsign.api.view.AliasView;
import org.callsign.kernel.Loop;
import org.callsign.policy.deploy.Deployer;
import org.callsign.policy.deploy.Plugin;
import org.callsign.policy.deploy.PluginRegistry;
import org.callsign.policy.dispatch.PolicyDispatcher;
import org.callsign.policy.dispatch.PolicyInstance;
import org.callsign.policy.log.DecisionFile;
import org.callsign.policy.log.DecisionLog;
import org.callsign.ports.policy.PluginEventPublisher;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.PolicyAdmin;
import org.callsign.ports.policy.PolicyListener;
import org.callsign.site.Directory;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.condition.Condition;

/** Owns the threads, and registers the policy services once the deployed policies are in force. */
@Component(
        service = {},
        configurationPid = "org.callsign.policy",
        configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class PolicyHost {
    private static final int DECISIONS_IN_MEMORY = 10_000;
    private static final int LOG_FILES = 5;
    private static final long BYTES_PER_LOG_FILE = 10 << 20;

    /** Unbounded, because each plug-in's bulkhead limits its share. */
    private final ExecutorService threads = new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            30,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            daemons("callsign-policy"),
            new ThreadPoolExecutor.DiscardPolicy());

    private final ScheduledExecutorService writer =
            Executors.newSingleThreadScheduledExecutor(daemons("callsign-decisions"));
    private final ScheduledExecutorService sweeper =
            Executors.newSingleThreadScheduledExecutor(daemons("callsign-deadlines"));
    private final ListenerDispatcher listenerDispatcher = new ListenerDispatcher(threads);
    private final List<ServiceRegistration<?>> registrations = new ArrayList<>();
    private final BundleContext context;
    private final Loop loop;
    private final Directory directory;
    private final DecisionLog log;
    private final PolicyDispatcher dispatcher;
    private final Deployer deployer;
    private volatile boolean stopped;

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    private volatile List<PolicyListener> listeners = List.of();

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    private volatile @Nullable AliasView aliases;

    /** The {@code policy} section of the site file. */
    public @interface Config {
        String home();

        /** In milliseconds. */
        long deadline() default 100;
    }

    @Activate
    public PolicyHost(
            BundleContext context,
            Config config,
            @Reference Loop loop,
            @Reference Directory directory,
            @Reference ConfigurationAdmin admin,
            @Reference ServiceComponentRuntime runtime)
            throws IOException {
        this.context = context;
        this.loop = loop;
        this.directory = directory;
        Path home = Path.of(config.home());
        log = new DecisionLog(
                new DecisionFile(home.resolve("data").resolve("decisions"), BYTES_PER_LOG_FILE, LOG_FILES),
                DECISIONS_IN_MEMORY);
        dispatcher = new PolicyDispatcher(
                loop, directory, threads, Duration.ofMillis(config.deadline()), log, this::policiesChanged);
        deployer = new Deployer(
                context, home, admin, runtime, new PluginRegistry(this::putInForce), threads, this::offerServices);
    }

    @Activate
    @SuppressWarnings("FutureReturnValueIgnored") // They run until their executors are shut down.
    void start() {
        writer.scheduleWithFixedDelay(log::flush, 0, 200, TimeUnit.MILLISECONDS);
        sweeper.scheduleWithFixedDelay(dispatcher.watchdog()::sweep, 0, 50, TimeUnit.MILLISECONDS);
        // While this condition is registered, the readiness check goes on waiting.
        registrations.add(context.registerService(
                Condition.class,
                Condition.INSTANCE,
                FrameworkUtil.asDictionary(Map.of(Condition.CONDITION_ID, "callsign.activating"))));
        deployer.start();
    }

    @Modified
    void configure(Config config) {
        loop.execute(() -> dispatcher.setDeadline(Duration.ofMillis(config.deadline())));
    }

    @Deactivate
    void stop() throws IOException, InterruptedException {
        synchronized (registrations) {
            stopped = true;
            registrations.forEach(ServiceRegistration::unregister);
        }
        deployer.stop();
        loop.run(dispatcher::close);
        threads.shutdownNow();
        sweeper.shutdown();
        writer.shutdown();
        log.flush();
    }

    private void offerServices() {
        ExplainQuestionBuilder explainQuestionBuilder =
                new ExplainQuestionBuilder(directory, loop::now, () -> Optional.ofNullable(aliases));
        synchronized (registrations) {
            if (!stopped) {
                ServiceRegistration<?> activating = registrations.remove(0);
                registrations.add(context.registerService(PluginEventPublisher.class, listenerDispatcher, null));
                registrations.add(context.registerService(
                        PolicyAdmin.class,
                        new PolicyAdminService(loop, dispatcher, deployer, log, explainQuestionBuilder),
                        null));
                registrations.add(context.registerService(Policies.class, dispatcher, null));
                activating.unregister();
            }
        }
    }

    private CompletableFuture<?> putInForce(List<PolicyInstance> policies, List<Plugin> plugins) {
        return CompletableFuture.allOf(
                CompletableFuture.supplyAsync(() -> dispatcher.putInForce(policies), loop)
                        .thenCompose(drained -> drained),
                listenerDispatcher.putInForce(plugins));
    }

    /** Each listener gets its own loop step, so that one that throws does not stop the others. */
    private void policiesChanged() {
        listeners.forEach(listener -> loop.execute(listener::policiesChanged));
    }

    private static ThreadFactory daemons(String name) {
        return task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        };
    }
}
