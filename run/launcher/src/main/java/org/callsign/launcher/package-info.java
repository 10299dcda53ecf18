/** The {@code callsign} command, with a class for each of its subcommands. */
@NullMarked
package org.callsign.launcher;

import org.jspecify.annotations.NullMarked;
