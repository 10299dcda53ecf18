/** A selection that listens to events and reads a view. */
@NullMarked
package org.callsign.examples.idle;

import org.jspecify.annotations.NullMarked;
