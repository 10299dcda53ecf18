/** Brings the jars in deploy/ into force, without a gap and without losing the last good ones. */
@NullMarked
package org.callsign.policy.deploy;

import org.jspecify.annotations.NullMarked;
