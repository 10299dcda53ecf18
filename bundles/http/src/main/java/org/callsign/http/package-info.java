/** HTTP on the JDK's server: the socket, TLS and the threads. */
@Export
@NullMarked
package org.callsign.http;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
