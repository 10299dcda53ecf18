/**
 * The server's state as operators see it, and their actions. The public records here are the API's JSON: add to them,
 * but never rename or remove.
 */
@NullMarked
package org.callsign.admin.state;

import org.jspecify.annotations.NullMarked;
