/** Asks the policies in force and combines their answers. Knows nothing of OSGi. */
@NullMarked
package org.callsign.policy.door;

import org.jspecify.annotations.NullMarked;
