/** The ways in: HTTP routes, metrics and shell commands. */
@NullMarked
package org.callsign.admin.internal;

import org.jspecify.annotations.NullMarked;
