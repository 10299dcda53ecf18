package org.callsign.site.internal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.callsign.kernel.Loop;
import org.callsign.site.Directory;
import org.callsign.site.Site;
import org.callsign.site.SiteListener;
import org.callsign.site.SiteProblem;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds the site in force, and changes it between two steps of the loop. */
@Component(service = {Directory.class, SiteDirectory.class})
public final class SiteDirectory implements Directory {
    private static final Logger LOG = LoggerFactory.getLogger(SiteDirectory.class);

    private final Loop loop;
    private final SiteSource source;
    private final List<SiteListener> listeners = new CopyOnWriteArrayList<>();
    private final AtomicReference<@Nullable Site> site = new AtomicReference<>();

    @Activate
    public SiteDirectory(@Reference Loop loop, @Reference SiteSource source) {
        this.loop = loop;
        this.source = source;
        source.subscribe(next -> {
            if (!site.compareAndSet(null, next)) {
                loop.run(() -> swap(next));
            }
        });
    }

    /** A directory without files, which changes only by {@link #putInForce}. */
    public SiteDirectory(Loop loop, Site site) {
        this(loop, subscriber -> subscriber.accept(site));
    }

    @Deactivate
    void stop() {
        source.subscribe(ignored -> {});
    }

    @Override
    public Site site() {
        return requireNonNull(site.get());
    }

    @Override
    public List<SiteProblem> problems() {
        return source.problems();
    }

    public void add(SiteListener listener) {
        listeners.add(listener);
    }

    public void remove(SiteListener listener) {
        listeners.remove(listener);
    }

    /** Queues the one step that swaps the site and tells every listener. Any thread. */
    public void putInForce(Site after) {
        loop.execute(() -> swap(after));
    }

    private void swap(Site after) {
        Site before = site();
        site.set(after);
        for (SiteListener listener : listeners) {
            try {
                listener.siteChanged(before, after);
            } catch (RuntimeException e) {
                LOG.error(
                        "{} failed to follow the site's change",
                        listener.getClass().getName(),
                        e);
            }
        }
    }
}
