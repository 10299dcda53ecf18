/** The controlling and non-controlling functions of group calls (TS 24.379 10.1.1, 10.1.2) and alerts (12.1). */
@NullMarked
package org.callsign.call.group;

import org.jspecify.annotations.NullMarked;
