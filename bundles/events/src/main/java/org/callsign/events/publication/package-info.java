/**
 * What affiliation (TS 24.379 9.2.2) and functional aliases (9A.2.2) share.
 *
 * <p>A <i>target</i> is a group or an alias. A user's serving server publishes to the target's owner what the user
 * wants, and the owner decides and reports the result. A <i>holder</i> is what has the target: a client for a group,
 * and the user for an alias.
 */
@Export
@NullMarked
package org.callsign.events.publication;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
