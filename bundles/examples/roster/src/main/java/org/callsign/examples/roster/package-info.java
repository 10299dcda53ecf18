/** An authorisation that follows a file of its own, with a library inside its jar. */
@NullMarked
package org.callsign.examples.roster;

import org.jspecify.annotations.NullMarked;
