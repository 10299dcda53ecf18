/** The terminal client, and the words in which it and the demo show traffic. */
@NullMarked
package org.callsign.launcher.client;

import org.jspecify.annotations.NullMarked;
