package org.callsign.ports.registration;

import java.util.Optional;
import org.callsign.api.ClientId;
import org.callsign.api.UserId;

/**
 * The logged-on client that sent a request.
 *
 * @param client the ID that the request shows, or else the latest that its binding has shown
 */
public record Originator(UserId user, Optional<ClientId> client) {}
