/** Keeps established calls in the store, so that they outlive the process. */
@NullMarked
package org.callsign.call.persistence;

import org.jspecify.annotations.NullMarked;
