/** What the controlling function does alike in private and group calls. */
@NullMarked
package org.callsign.call.controlling;

import org.jspecify.annotations.NullMarked;
