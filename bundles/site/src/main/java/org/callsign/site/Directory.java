package org.callsign.site;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** The site in force. */
@ProviderType
@FunctionalInterface
public interface Directory {
    /** The last good site. Any thread. It changes only between steps of the loop. */
    Site site();

    /** Why the latest edit is not in force; empty if it is. Any thread. */
    default List<SiteProblem> problems() {
        return List.of();
    }
}
