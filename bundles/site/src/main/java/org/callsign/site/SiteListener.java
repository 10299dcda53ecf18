package org.callsign.site;

import org.osgi.annotation.versioning.ConsumerType;

/** A whiteboard service that is told of edits to the site. */
@ConsumerType
@FunctionalInterface
public interface SiteListener {
    /** Called on the loop, in the step that puts {@code after} in force. */
    void siteChanged(Site before, Site after);
}
