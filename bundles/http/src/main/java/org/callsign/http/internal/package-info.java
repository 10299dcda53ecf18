/** Content indirection: the listener for clients, and what it serves. */
@NullMarked
package org.callsign.http.internal;

import org.jspecify.annotations.NullMarked;
