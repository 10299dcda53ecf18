/** Floor control messages and their form on the wire (TS 24.380 clause 8). */
@Export
@NullMarked
package org.callsign.media.packet;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
