/** The controlling function of private and first-to-answer calls (TS 24.379 11.1.1.4). */
@NullMarked
package org.callsign.call.privatecall;

import org.jspecify.annotations.NullMarked;
