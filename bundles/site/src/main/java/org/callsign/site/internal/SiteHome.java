package org.callsign.site.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.callsign.api.GroupId;
import org.callsign.site.Site;
import org.callsign.site.SiteProblem;
import org.callsign.site.TemporaryGroups;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the home folder and configures the other bundles from it. It must not depend on the loop: the loop needs the
 * store, which is configured from here.
 */
@Component(immediate = true)
public final class SiteHome implements SiteSource, TemporaryGroups {
    private static final Logger LOG = LoggerFactory.getLogger(SiteHome.class);
    private static final Duration POLL = Duration.ofMillis(250);

    /**
     * The pause after a scan is at least this many times the scan's length, which bounds the CPU used however many
     * documents there are.
     */
    private static final int PAUSE_TO_SCAN_RATIO = 20;

    private final HomeFolder home;
    private final SiteWatcher watcher;
    private final ScheduledExecutorService poller;

    @Activate
    public SiteHome(BundleContext context, @Reference ConfigurationAdmin admin) {
        String folder = context.getProperty("callsign.home");
        if (folder == null) {
            throw new IllegalStateException(
                    "set the framework property callsign.home to the folder that has site.yaml");
        }
        home = new HomeFolder(Path.of(folder));
        watcher = new SiteWatcher(home, new SectionConfigurations(admin)::publish);
        poller = Executors.newSingleThreadScheduledExecutor(task -> {
            Thread thread = new Thread(task, "callsign-site");
            thread.setDaemon(true);
            return thread;
        });
        poller.execute(this::poll);
    }

    @Deactivate
    void stop() {
        poller.shutdownNow();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // each poll handles its own failure
    private void poll() {
        long pause = POLL.toNanos();
        try {
            long start = System.nanoTime();
            long stamp = home.stamp();
            pause = Math.max(pause, PAUSE_TO_SCAN_RATIO * (System.nanoTime() - start));
            watcher.poll(stamp);
        } catch (RuntimeException | OutOfMemoryError e) {
            // A stop takes Configuration Admin away from an edit that is under way.
            if (!poller.isShutdown()) {
                LOG.error("The last good site stays in force, because the edit could not be applied", e);
            }
            pause *= PAUSE_TO_SCAN_RATIO;
        }
        if (!poller.isShutdown()) {
            poller.schedule(this::poll, pause, TimeUnit.NANOSECONDS);
        }
    }

    @Override
    public void subscribe(Consumer<Site> subscriber) {
        watcher.subscribe(subscriber);
    }

    @Override
    public List<SiteProblem> problems() {
        return watcher.problems();
    }

    @Override
    public void create(GroupId id, List<GroupId> constituents) throws IOException {
        watcher.create(id, constituents);
    }

    @Override
    public boolean remove(GroupId id) throws IOException {
        return watcher.remove(id);
    }
}
