/** An authorisation that needs nothing but its request. */
@NullMarked
package org.callsign.examples.organisation;

import org.jspecify.annotations.NullMarked;
