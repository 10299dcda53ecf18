package org.callsign.site.internal;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.callsign.api.GroupId;
import org.callsign.site.InvalidSiteException;
import org.callsign.site.Site;
import org.callsign.site.SiteProblem;
import org.callsign.site.TemporaryGroups;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows a home folder, keeping its last good site. */
final class SiteWatcher implements SiteSource, TemporaryGroups {
    private static final Logger LOG = LoggerFactory.getLogger(SiteWatcher.class);
    private static final int LOGGED_PROBLEMS = 20;

    private final HomeFolder home;
    private final Consumer<Map<String, Map<String, Object>>> configurations;
    private volatile List<SiteProblem> problems = List.of();
    private Consumer<Site> subscriber = ignored -> {};
    private Site written;
    private StoredGroups stored;
    private Site site;
    private long loadedStamp;
    private long polledStamp;

    /** @throws InvalidSiteException if there is no good site to start from */
    SiteWatcher(HomeFolder home, Consumer<Map<String, Map<String, Object>>> configurations) {
        this.home = home;
        this.configurations = configurations;
        loadedStamp = home.stamp();
        polledStamp = loadedStamp;
        HomeFolderContents contents = home.readWritten();
        written = contents.site();
        stored = home.stored();
        site = stored.addTo(written);
        configurations.accept(contents.configurations(home.path()));
        log(contents.warnings());
        LOG.info("The site is {}", site.summary());
    }

    @Override
    public synchronized void subscribe(Consumer<Site> subscriber) {
        this.subscriber = subscriber;
        subscriber.accept(site);
    }

    @Override
    public List<SiteProblem> problems() {
        return problems;
    }

    /**
     * A half-written file can be a valid site, so an edit is read only once the files are unchanged from one poll to
     * the next.
     */
    synchronized void poll(long stamp) {
        boolean settled = stamp == polledStamp;
        polledStamp = stamp;
        if (!settled || stamp == loadedStamp) {
            return;
        }
        try {
            HomeFolderContents contents = home.readWritten();
            Site next = stored.addTo(contents.site());
            if (home.stamp() == stamp) {
                configurations.accept(contents.configurations(home.path()));
                loadedStamp = stamp;
                problems = List.of();
                written = contents.site();
                log(contents.warnings());
                publish(next, stored);
            }
        } catch (InvalidSiteException e) {
            loadedStamp = stamp;
            problems = e.problems();
            LOG.warn("The last good site stays in force, because the edit has {} problem(s)", problems.size());
            log(problems);
        }
    }

    private static void log(List<SiteProblem> found) {
        found.stream().limit(LOGGED_PROBLEMS).forEach(problem -> LOG.warn("{}", problem));
        if (found.size() > LOGGED_PROBLEMS) {
            LOG.warn("There are {} more, which callsign check lists", found.size() - LOGGED_PROBLEMS);
        }
    }

    @Override
    public synchronized void create(GroupId id, List<GroupId> constituents) throws IOException {
        store(stored.with(id, constituents));
    }

    @Override
    public synchronized boolean remove(GroupId id) throws IOException {
        boolean exists = stored.groups().containsKey(id);
        if (exists) {
            store(stored.without(id));
        }
        return exists;
    }

    /** Builds on the last good site, so a broken edit cannot stop a control room from regrouping. */
    private void store(StoredGroups groups) throws IOException {
        Site next = groups.addTo(written);
        groups.save(home.path());
        publish(next, groups);
        if (!problems.isEmpty()) {
            // The edit that was refused may have clashed with a group that has now gone.
            loadedStamp = ~loadedStamp;
        }
    }

    private void publish(Site next, StoredGroups groups) {
        site = next;
        stored = groups;
        subscriber.accept(next);
        LOG.info("The site is now {}", next.summary());
    }
}
