/** The scenario that {@code callsign demo} runs. */
@NullMarked
package org.callsign.launcher.demo;

import org.jspecify.annotations.NullMarked;
