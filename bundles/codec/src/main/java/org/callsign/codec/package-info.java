/** Message bodies as immutable values. Reading and writing are pure, and safe on any thread. */
@Export
@NullMarked
package org.callsign.codec;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
