package org.callsign.client;

import java.util.Optional;
import java.util.UUID;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.PocSettings.AnswerMode;

/**
 * Who a client is, and how it proves that.
 *
 * @param identity the public user identity
 * @param password for SIP digest; without one the client asserts its identity, which only a trusted address may do
 * @param participating the PSI of the user's participating function
 */
public record Account(
        UserId user,
        Uri identity,
        ClientId clientId,
        Optional<String> password,
        AnswerMode answerMode,
        Uri participating) {

    /** A new device of this user, which answers automatically and uses the default PSI of the user's domain. */
    public static Account of(String mcpttId) {
        UserId user = UserId.of(mcpttId);
        return new Account(
                user,
                user.uri(),
                new ClientId("urn:uuid:" + UUID.randomUUID()),
                Optional.empty(),
                AnswerMode.AUTOMATIC,
                Uri.of("sip:participating@" + user.uri().host()));
    }

    public Account withIdentity(Uri value) {
        return new Account(user, value, clientId, password, answerMode, participating);
    }

    public Account withPassword(String value) {
        return new Account(user, identity, clientId, Optional.of(value), answerMode, participating);
    }

    public Account withAnswerMode(AnswerMode value) {
        return new Account(user, identity, clientId, password, value, participating);
    }

    public Account withParticipating(Uri value) {
        return new Account(user, identity, clientId, password, answerMode, value);
    }

    /** Keeps the password out of logs. */
    @Override
    public String toString() {
        return user + " on " + clientId;
    }
}
