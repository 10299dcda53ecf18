/** The plane in a JVM of its own, where the pauses of the server's collector cannot stop speech. */
@NullMarked
package org.callsign.media.internal.process;

import org.jspecify.annotations.NullMarked;
