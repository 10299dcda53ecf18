/** What the readers and writers share: limits, simple values, content types and charsets. */
@NullMarked
package org.callsign.codec.internal;

import org.jspecify.annotations.NullMarked;
