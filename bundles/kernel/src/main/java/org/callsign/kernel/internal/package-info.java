/** The loop's machinery. Only {@code KernelComponent} has threads, so a test can drive the rest on a virtual clock. */
@NullMarked
package org.callsign.kernel.internal;

import org.jspecify.annotations.NullMarked;
