package org.callsign.codec;

import java.util.List;

/**
 * The o= line of a session description: whose it is, and which version (RFC 8866 5.2).
 *
 * @param version rises by one whenever the description changes (RFC 3264 clause 8)
 */
public record Origin(String username, String sessionId, long version, String address) {
    public Origin {
        Lines.word("user name", username);
        Lines.word("session ID", sessionId);
        Lines.word("address", address);
    }

    /** The first version of a session of our own. */
    public static Origin of(long sessionId, String address) {
        return new Origin("-", Long.toUnsignedString(sessionId), 1, address);
    }

    public Origin next() {
        return new Origin(username, sessionId, version + 1, address);
    }

    /** Counts fields from the end, because some clients leave the user name out or put spaces in it. */
    static Origin parse(String value) {
        List<String> fields = SdpSection.fields(value);
        int id = fields.size() - 5;
        if (id < 0) {
            throw new IllegalArgumentException("not an origin: \"o=" + value + "\"");
        }
        try {
            return new Origin(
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
