/** Affiliation (TS 24.379 clause 9). */
@NullMarked
package org.callsign.affiliation;

import org.jspecify.annotations.NullMarked;
