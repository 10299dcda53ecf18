/** What a group call takes from its group, and what differs between the kinds of group call. */
@NullMarked
package org.callsign.call.definition;

import org.jspecify.annotations.NullMarked;
