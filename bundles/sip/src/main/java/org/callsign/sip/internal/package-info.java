/** The user agent core (RFC 3261 clause 8), between the transport and the features. */
@NullMarked
package org.callsign.sip.internal;

import org.jspecify.annotations.NullMarked;
