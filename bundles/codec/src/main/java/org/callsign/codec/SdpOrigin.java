package org.callsign.codec;

import java.util.List;

/**
 * The o= line of a session description: whose it is, and which version (RFC 8866 5.2).
 *
 * @param version rises by one whenever the description changes (RFC 3264 clause 8)
 */
public record SdpOrigin(String username, String sessionId, long version, String address) {
    public SdpOrigin {
        LineBreakGuard.word("user name", username);
        LineBreakGuard.word("session ID", sessionId);
        LineBreakGuard.word("address", address);
    }

    /** The first version of a session of our own. */
    public static SdpOrigin of(long sessionId, String address) {
        return new SdpOrigin("-", Long.toUnsignedString(sessionId), 1, address);
    }

    public SdpOrigin next() {
        return new SdpOrigin(username, sessionId, version + 1, address);
    }

    /** Counts fields from the end, because some clients leave the user name out or put spaces in it. */
    static SdpOrigin parse(String value) {
        List<String> fields = SdpSection.fields(value);
        int id = fields.size() - 5;
        if (id < 0) {
            throw new IllegalArgumentException("not an origin: \"o=" + value + "\"");
        }
        try {
            return new SdpOrigin(
                    id == 0 ? "-" : fields.get(0),
                    fields.get(id),
                    Long.parseUnsignedLong(fields.get(id + 1)),
                    fields.get(id + 4));
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("the version in \"o=" + value + "\" is not a 64-bit number", e);
        }
    }

    String line() {
        return "o=" + username + " " + sessionId + " " + Long.toUnsignedString(version) + " "
                + SdpSection.network(address);
    }
}
