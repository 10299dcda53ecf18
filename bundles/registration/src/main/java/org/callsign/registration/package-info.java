/** The registrar (RFC 3261 clause 10), service authorisation and service settings (TS 24.379 clause 7). */
@NullMarked
package org.callsign.registration;

import org.jspecify.annotations.NullMarked;
