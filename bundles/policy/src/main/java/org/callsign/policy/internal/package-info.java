/** Puts the door, the deployer and the log together, and offers their services. */
@NullMarked
package org.callsign.policy.internal;

import org.jspecify.annotations.NullMarked;
