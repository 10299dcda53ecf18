/** Offers and answers (RFC 3264, TS 24.380 clause 14), as pure functions. */
@NullMarked
package org.callsign.media.internal.sdp;

import org.jspecify.annotations.NullMarked;
