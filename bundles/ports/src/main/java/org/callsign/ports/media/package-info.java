/** How call control reaches floor control and the media relay. All SDP negotiation is behind this port. */
@Export
@NullMarked
package org.callsign.ports.media;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
