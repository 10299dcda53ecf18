/** Translates the XML documents of TS 24.481 and TS 24.484 into the keys of the site file. */
@NullMarked
package org.callsign.site.internal.documents;

import org.jspecify.annotations.NullMarked;
