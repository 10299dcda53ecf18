/** The only package that knows JAIN-SIP, which supplies parsing, transports and transactions. */
@NullMarked
package org.callsign.sip.jain;

import org.jspecify.annotations.NullMarked;
