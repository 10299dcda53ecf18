/** Builds the requests that policies answer, so that a test needs no framework. Start at {@link org.callsign.testkit.Requests}. */
@Export
@Version("1.1.0")
@NullMarked
package org.callsign.testkit;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
