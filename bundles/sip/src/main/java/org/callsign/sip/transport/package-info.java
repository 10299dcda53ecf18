/** Transports and transactions (RFC 3261 clauses 17 and 18): what lies below the user agent. */
@Export
@NullMarked
package org.callsign.sip.transport;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
