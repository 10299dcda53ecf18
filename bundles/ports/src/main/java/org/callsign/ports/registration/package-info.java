/** Who is logged on, and how to reach them. */
@Export
@NullMarked
package org.callsign.ports.registration;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
