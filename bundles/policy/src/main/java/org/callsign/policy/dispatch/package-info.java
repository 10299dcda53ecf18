/** Asks the policies in force and combines their answers. Knows nothing of OSGi. */
@NullMarked
package org.callsign.policy.dispatch;

import org.jspecify.annotations.NullMarked;
