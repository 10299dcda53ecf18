/** Starts the codec bundle. */
@NullMarked
package org.callsign.codec.internal.activator;

import org.jspecify.annotations.NullMarked;
