package org.callsign.media.packet;

/**
 * Why the floor was denied or revoked (TS 24.380 8.2.3.4).
 *
 * @param phrase may be empty
 */
public record RejectCause(int code, String phrase) {
    public static RejectCause of(int code) {
        return new RejectCause(code, "");
    }
}
