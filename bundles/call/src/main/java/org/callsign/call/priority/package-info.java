/** Emergency, imminent peril and alerts: what a request asks for, who may ask, and what is stored. */
@NullMarked
package org.callsign.call.priority;

import org.jspecify.annotations.NullMarked;
