/** Functional aliases (TS 24.379 clause 9A). */
@NullMarked
package org.callsign.alias;

import org.jspecify.annotations.NullMarked;
