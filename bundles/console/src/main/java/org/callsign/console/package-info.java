/** The console: the files beside this class, which run in the operator's browser. */
@NullMarked
package org.callsign.console;

import org.jspecify.annotations.NullMarked;
