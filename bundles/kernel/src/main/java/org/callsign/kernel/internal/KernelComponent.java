package org.callsign.kernel.internal;

import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import org.callsign.kernel.Store;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives the engine its two threads, the loop and the disk's, for as long as there is a store. */
@Component(service = {})
public final class KernelComponent {
    private static final Logger LOG = LoggerFactory.getLogger(KernelComponent.class);
    private static final Duration DRAIN = Duration.ofSeconds(5);

    private final Thread thread = new Thread(this::drive, "callsign-loop");
    private final ExecutorService disk = Executors.newSingleThreadExecutor(task -> new Thread(task, "callsign-disk"));
    private final LoopEngine engine;
    private final ServiceRegistration<LoopEngine> registration;
    private volatile long stopsBy = Long.MAX_VALUE;

    @Activate
    public KernelComponent(BundleContext context, @Reference Store store) {
        engine = new LoopEngine(LoopClocks.SYSTEM, new BufferedRandom(), store, thread, disk);
        thread.start();
        registration = context.registerService(LoopEngine.class, engine, null);
    }

    @Deactivate
    void stop() throws InterruptedException {
        registration.unregister();
        stopsBy = LoopClocks.SYSTEM.elapsedNanos() + DRAIN.toNanos();
        LockSupport.unpark(thread);
        thread.join();
        disk.shutdownNow();
    }

    private void drive() {
        while (LoopClocks.SYSTEM.elapsedNanos() < stopsBy) {
            if (!engine.runRound()) {
                boolean stopping = stopsBy != Long.MAX_VALUE;
                if (stopping && engine.drained()) {
                    return;
                }
                LockSupport.parkNanos(Math.min(engine.nanosToNextTimer(), stopsBy - LoopClocks.SYSTEM.elapsedNanos()));
            }
        }
        LOG.warn("Stopping with changes that the store would not take; none of them was acknowledged");
    }
}
