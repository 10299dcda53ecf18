/** Finds out whether the server's components are running, and why not. */
@NullMarked
package org.callsign.admin.health;

import org.jspecify.annotations.NullMarked;
