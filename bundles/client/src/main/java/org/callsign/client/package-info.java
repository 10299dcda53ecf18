/** A soft MCPTT client. Open a {@link org.callsign.client.ClientEndpoint}, and ask it for a client for each user. */
@Export
@NullMarked
package org.callsign.client;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
