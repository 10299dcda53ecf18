/** Reads the home folder, follows its edits, and puts them in force. */
@NullMarked
package org.callsign.site.internal;

import org.jspecify.annotations.NullMarked;
