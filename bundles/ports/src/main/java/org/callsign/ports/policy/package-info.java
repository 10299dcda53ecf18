/** The one door to the operator's policies, and the questions that go through it. */
@Export
@NullMarked
package org.callsign.ports.policy;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
