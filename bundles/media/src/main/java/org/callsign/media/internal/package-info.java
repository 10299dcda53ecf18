/** The media port on the loop: it negotiates, takes ports, and hands the rest to the workers. */
@NullMarked
package org.callsign.media.internal;

import org.jspecify.annotations.NullMarked;
