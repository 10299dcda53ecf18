/**
 * The conference event package (TS 24.379 10.1.3, RFC 4575), in the participating, controlling and non-controlling
 * functions.
 */
@NullMarked
package org.callsign.conference;

import org.jspecify.annotations.NullMarked;
