/** Tells operators how the server is. */
@NullMarked
package org.callsign.admin.internal;

import org.jspecify.annotations.NullMarked;
