/** What the readers and writers share: limits, simple values and MIME framing. */
@NullMarked
package org.callsign.codec.internal;

import org.jspecify.annotations.NullMarked;
