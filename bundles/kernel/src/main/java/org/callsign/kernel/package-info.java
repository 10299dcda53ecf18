/** The loop that owns all signalling state, and the store behind it. */
@Export
@NullMarked
package org.callsign.kernel;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
