package org.callsign.site.internal;

import java.util.List;
import java.util.function.Consumer;
import org.callsign.site.Site;
import org.callsign.site.SiteProblem;

/** The site as the files have it, which a {@link SiteDirectory} then puts in force. */
public interface SiteSource {
    /** Gives the subscriber the last good site at once, and then each later one. It replaces any earlier subscriber. */
    void subscribe(Consumer<Site> subscriber);

    /** Why the latest edit has not been applied. */
    default List<SiteProblem> problems() {
        return List.of();
    }
}
