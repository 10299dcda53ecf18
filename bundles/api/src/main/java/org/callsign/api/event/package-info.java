/**
 * Events for an operator's bundles. Register a listener as an OSGi service to hear them.
 *
 * <p>Each listener gets its events in order, one at a time, on a thread that serves no other. It may block, and a throw
 * is only logged. If it falls 10,000 events behind, it misses the newer ones, and the log says so.
 */
@Export
@Version("1.0.0")
@NullMarked
package org.callsign.api.event;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
