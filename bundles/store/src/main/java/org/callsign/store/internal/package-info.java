/** The store on SQLite and on PostgreSQL, and the lease that lets several nodes be one server. */
@NullMarked
package org.callsign.store.internal;

import org.jspecify.annotations.NullMarked;
