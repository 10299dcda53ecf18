/** What the launcher needs of the store: backups, and the lock on a home. */
@Export
@NullMarked
package org.callsign.store;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
