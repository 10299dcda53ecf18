/** The latest SIP messages. The loop only keeps a reference to each; all reading is done on request. */
@NullMarked
package org.callsign.admin.trace;

import org.jspecify.annotations.NullMarked;
