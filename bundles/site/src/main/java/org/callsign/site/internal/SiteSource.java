package org.callsign.site.internal;

import java.util.List;
import java.util.function.Consumer;
import org.callsign.site.Site;
import org.callsign.site.SiteProblem;

/** The site as the files have it, which a {@link SiteDirectory} then puts in force. */
public interface SiteSource {
    /** Gives the follower the last good site at once, and each later one; in place of any follower before. */
    void follow(Consumer<Site> follower);

    /** Why the latest edit has not been taken. */
    default List<SiteProblem> problems() {
        return List.of();
    }
}
