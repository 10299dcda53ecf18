/** Documents that a client fetches, in place of being sent them. */
@Export
@NullMarked
package org.callsign.ports.content;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
