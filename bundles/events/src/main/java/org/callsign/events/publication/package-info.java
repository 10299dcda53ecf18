/** What affiliation (TS 24.379 9.2.2) and functional aliases (9A.2.2) share. A user claims a <i>target</i>, a group or an alias; the serving server asks the target's owner; only the owner's word counts. A <i>holder</i> is a client in the one and the user in the other. */
@Export
@NullMarked
package org.callsign.events.publication;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
