/** The client's procedures. Their state belongs to the endpoint's thread. */
@NullMarked
package org.callsign.client.internal;

import org.jspecify.annotations.NullMarked;
