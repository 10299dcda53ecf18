/** How the features ask the operator's policies, and the questions that they ask. */
@Export
@NullMarked
package org.callsign.ports.policy;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
