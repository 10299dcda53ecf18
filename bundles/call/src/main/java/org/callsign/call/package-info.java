/** Call control: the participating, controlling and non-controlling functions of TS 24.379. */
@NullMarked
package org.callsign.call;

import org.jspecify.annotations.NullMarked;
