/** The loop's machinery. Only {@code Kernel} has threads, so a test can drive the rest on a virtual clock. */
@NullMarked
package org.callsign.kernel.internal;

import org.jspecify.annotations.NullMarked;
