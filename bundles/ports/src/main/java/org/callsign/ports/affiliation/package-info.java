/** Affiliation, as the call functions and the operator see it. */
@Export
@NullMarked
package org.callsign.ports.affiliation;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
