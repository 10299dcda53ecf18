/** Functional aliases, as the other features and the operator see them. */
@Export
@NullMarked
package org.callsign.ports.alias;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
