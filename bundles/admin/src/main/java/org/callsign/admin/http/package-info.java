/** The token, routes, JSON and the OpenAPI description. */
@NullMarked
package org.callsign.admin.http;

import org.jspecify.annotations.NullMarked;
