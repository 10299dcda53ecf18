/** The client's procedures. Their state belongs to the station's thread. */
@NullMarked
package org.callsign.client.internal;

import org.jspecify.annotations.NullMarked;
