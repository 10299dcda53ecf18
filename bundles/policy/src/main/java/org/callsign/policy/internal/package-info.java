/** Connects the dispatcher, the deployer and the decision log, and registers their services. */
@NullMarked
package org.callsign.policy.internal;

import org.jspecify.annotations.NullMarked;
