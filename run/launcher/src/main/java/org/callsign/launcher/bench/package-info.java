/**
 * The benchmarks. Their driver writes SIP as plain text, so that it leaves the processor to the server and shares no
 * code with it.
 */
@NullMarked
package org.callsign.launcher.bench;

import org.jspecify.annotations.NullMarked;
