/**
 * A soft MCPTT client. Open a {@link org.callsign.client.ClientEndpoint}, and ask it for a client for each user.
 * The package-private classes are the procedures, whose state belongs to the thread of their endpoint.
 */
@Export
@NullMarked
package org.callsign.client;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
