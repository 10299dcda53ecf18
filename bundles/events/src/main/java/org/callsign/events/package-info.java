/** Subscriptions (RFC 6665) and publications (RFC 3903). A feature makes its own, on its own share of the loop. */
@Export
@NullMarked
package org.callsign.events;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
