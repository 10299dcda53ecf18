/** The story that {@code callsign demo} tells. */
@NullMarked
package org.callsign.launcher.demo;

import org.jspecify.annotations.NullMarked;
