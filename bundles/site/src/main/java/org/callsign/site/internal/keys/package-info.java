/** Every key of the site file, each beside the code that reads it. */
@NullMarked
package org.callsign.site.internal.keys;

import org.jspecify.annotations.NullMarked;
