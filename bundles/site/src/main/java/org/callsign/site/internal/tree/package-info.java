/** Files as trees that know their lines, and typed keys that read them. */
@NullMarked
package org.callsign.site.internal.tree;

import org.jspecify.annotations.NullMarked;
