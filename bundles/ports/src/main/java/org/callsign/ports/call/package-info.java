/** What the call functions publish about their calls. */
@Export
@NullMarked
package org.callsign.ports.call;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
