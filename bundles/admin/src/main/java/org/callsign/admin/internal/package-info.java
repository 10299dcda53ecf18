/** The operator's entry points: HTTP routes, metrics and shell commands. */
@NullMarked
package org.callsign.admin.internal;

import org.jspecify.annotations.NullMarked;
