/** SIP as the features see it: immutable messages, dialogs as values, and who sent what. */
@Export
@NullMarked
package org.callsign.sip;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
