/** The subscriptions that the features serve. */
@Export
@NullMarked
package org.callsign.ports.subscription;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
