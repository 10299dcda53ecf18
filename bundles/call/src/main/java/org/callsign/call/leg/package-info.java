/** How call functions talk to each other, whether they run on one server or on two. */
@NullMarked
package org.callsign.call.leg;

import org.jspecify.annotations.NullMarked;
