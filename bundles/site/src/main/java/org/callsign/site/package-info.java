/** The site: users, groups, aliases, peers and the service configuration, as immutable values. */
@Export
@NullMarked
package org.callsign.site;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
