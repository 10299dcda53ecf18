package org.callsign.scenarios;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.callsign.affiliation.AffiliationFunction;
import org.callsign.alias.AliasFunction;
import org.callsign.call.CallService;
import org.callsign.conference.ConferenceFunction;
import org.callsign.kernel.Loop;
import org.callsign.kernel.internal.BundleLoop;
import org.callsign.kernel.internal.LoopEngine;
import org.callsign.media.internal.MediaEngine;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.net.MemoryNetwork;
import org.callsign.media.internal.plane.LocalMediaPlane;
import org.callsign.policy.dispatch.PolicyDispatcher;
import org.callsign.policy.dispatch.PolicyInstance;
import org.callsign.ports.policy.PolicyListener;
import org.callsign.registration.AccessTokens;
import org.callsign.registration.RegistrationFunction;
import org.callsign.registration.TokenSection;
import org.callsign.sip.internal.SipHandlerRegistry;
import org.callsign.sip.internal.SipSection;
import org.callsign.sip.internal.UserAgent;
import org.callsign.site.Endpoint;
import org.callsign.site.InvalidSiteException;
import org.callsign.site.Site;
import org.callsign.site.SiteListener;
import org.callsign.site.SiteReader;
import org.callsign.site.internal.SiteDirectory;

/** A whole server, made of the real components, in a {@link Simulation}. */
public final class SimulatedServer {
    /** Phones in this range are believed, as a core would be. */
    static final String TRUSTED = "127.0.1.0/24";

    private static final List<Class<?>> FEATURES = List.of(
            RegistrationFunction.class,
            AffiliationFunction.class,
            AliasFunction.class,
            CallService.class,
            ConferenceFunction.class);

    /** Another one before a start makes it a standby that takes over. */
    public Endpoint address;

    /** The {@code media} section, by key, for the next start. */
    public final Map<String, String> media = new HashMap<>();

    public SimulatedStore disk = new SimulatedStore();

    /** Where its media ports are, and a test's. Media do not cross between servers. */
    public MemoryNetwork mediaNetwork;
    /** The {@code tokens} section, by key, for the next start. */
    public Map<String, String> tokens = Map.of();

    /** How long a policy takes to answer. Its deadline is 100 ms. */
    public Duration policyDelay = Duration.ofMillis(1);
    /** As after SIGSTOP: what arrives waits, and timers are late. */
    public boolean paused;

    private final Simulation simulation;
    private Site site;
    private List<PolicyInstance> policies = List.of();
    private LoopEngine engine;
    private ComponentContainer container;
    private SimulatedTransport port;
    private SiteDirectory directory;
    private PolicyDispatcher dispatcher;

    public SimulatedServer(Simulation simulation, Endpoint address, String siteYaml) {
        this.simulation = simulation;
        this.address = address;
        media.putAll(Map.of("address", address.host(), "ports", "30000-39999"));
        site = parse(siteYaml);
        simulation.servers.add(this);
        start();
    }

    public Site site() {
        return site;
    }

    public boolean running() {
        return engine != null;
    }

    public void start() {
        startWithout();
    }

    /** A start in which these features are late. */
    public void startWithout(Class<?>... late) {
        LoopEngine[] own = new LoopEngine[1];
        // A commit and a policy each take a moment, in which other things can happen: a crash, for one.
        BiConsumer<Duration, Runnable> unlessCrashed = (delay, task) -> simulation.after(delay, () -> {
            if (engine == own[0]) {
                task.run();
            }
        });
        Executor later = task -> unlessCrashed.accept(Duration.ofMillis(1), task);
        engine = new LoopEngine(
                simulation, new Random(simulation.random.nextLong()), disk, Thread.currentThread(), later);
        own[0] = engine;
        container = new ComponentContainer(engine);
        port = new SimulatedTransport(simulation, address);
        Loop loop = new BundleLoop(engine);
        directory = new SiteDirectory(loop, site);
        directory.add((before, after) ->
                container.all(SiteListener.class).forEach(listener -> listener.siteChanged(before, after)));
        dispatcher = new PolicyDispatcher(
                loop,
                directory,
                task -> unlessCrashed.accept(policyDelay, task),
                Duration.ofMillis(100),
                minutes -> {},
                () -> container.all(PolicyListener.class).forEach(PolicyListener::policiesChanged));
        loop.run(() -> dispatcher.putInForce(policies));
        Stream.of(directory, dispatcher, port, sipSection()).forEach(container::provide);
        mediaNetwork = new MemoryNetwork(loop);
        MediaSettings settings = MediaSettings.from(media);
        container.provide(new MediaEngine(settings, new LocalMediaPlane(settings, mediaNetwork), loop, loop.random()));
        container.start(UserAgent.class);
        container.provide(new AccessTokens(tokenSection(tokens), later));
        container.start(SipHandlerRegistry.class);
        FEATURES.stream().filter(feature -> !List.of(late).contains(feature)).forEach(container::start);
    }

    /** As {@code kill -9}: what is not committed is lost. */
    public void crash() {
        engine = null;
        port.close();
    }

    public void restart() {
        crash();
        start();
        simulation.settle();
    }

    /** Stops one feature's component, as when its bundle is stopped. */
    public void stop(Class<?> feature) {
        container.stop(feature);
    }

    public void start(Class<?> feature) {
        container.start(feature);
    }

    /** Edits the site, whether the server runs or not. */
    public void edit(String siteYaml) {
        site = parse(siteYaml);
        if (running()) {
            directory.putInForce(site);
        }
    }

    /** Replaces the policies with these plain objects. */
    public void deploy(Object... services) {
        policies = PolicyInstance.of(services);
        run(() -> dispatcher.putInForce(policies));
    }

    /** Registers a service, such as a listener, until the next start. */
    public void provide(Object service) {
        container.provide(service);
    }

    public <T> T service(Class<T> type) {
        return container.all(type).get(0);
    }

    /** Uses a port, on the loop. */
    public <S, T> T ask(Class<S> type, Function<S, T> question) {
        return loop().call(() -> question.apply(service(type)));
    }

    public void run(Runnable step) {
        loop().run(step);
    }

    public Loop loop() {
        return new BundleLoop(engine);
    }

    public int timerCount() {
        return engine.timerCount();
    }

    /** Runs what is ready, and gives the nanoseconds to the next timer. */
    long runReady() {
        if (paused) {
            return Long.MAX_VALUE;
        }
        boolean busy = running();
        while (busy) {
            busy = engine.runRound();
        }
        return running() ? engine.nanosToNextTimer() : Long.MAX_VALUE;
    }

    private static Site parse(String yaml) {
        try {
            return SiteReader.parse(yaml);
        } catch (InvalidSiteException e) {
            throw new AssertionError(e.getMessage() + "\n" + yaml, e);
        }
    }

    private static TokenSection tokenSection(Map<String, String> keys) {
        return (TokenSection) Proxy.newProxyInstance(
                TokenSection.class.getClassLoader(),
                new Class<?>[] {TokenSection.class},
                (proxy, method, arguments) -> keys.getOrDefault(method.getName(), ""));
    }

    private static Object sipSection() {
        return Proxy.newProxyInstance(
                SipSection.class.getClassLoader(),
                new Class<?>[] {SipSection.class},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "equals" -> proxy == arguments[0];
                    case "trusted" -> new String[] {TRUSTED};
                    default -> method.getDefaultValue();
                });
    }
}
