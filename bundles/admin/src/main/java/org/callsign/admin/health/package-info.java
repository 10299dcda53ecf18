/** Tells operators how the server is. */
@NullMarked
package org.callsign.admin.health;

import org.jspecify.annotations.NullMarked;
