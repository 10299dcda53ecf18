/** What the console and the command line share with the HTTP API. */
@Export
@NullMarked
package org.callsign.admin;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
