/** Subscriptions (RFC 6665) and publications (RFC 3903). Each feature has its own {@code EventFramework}. */
@Export
@NullMarked
package org.callsign.events;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
