/**
 * The XML documents on Jakarta XML Binding. Bound classes know local names only; the reader and the writer see to
 * namespaces.
 */
@NullMarked
package org.callsign.codec.internal.xml;

import org.jspecify.annotations.NullMarked;
