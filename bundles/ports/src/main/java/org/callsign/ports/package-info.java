/** How the feature bundles reach each other. Unless a port says otherwise, it is called on the loop. */
@Export
@NullMarked
package org.callsign.ports;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
