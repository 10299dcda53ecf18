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

    /** The cause of a Floor Deny, with a phrase that a client can show (8.2.6.2). None of them needs padding. */
    public static RejectCause denial(int code) {
        return new RejectCause(
                code,
                switch (code) {
                    case FloorCodes.DENY_ANOTHER_HAS_PERMISSION -> "Busy";
                    case FloorCodes.DENY_ONLY_ONE_PARTICIPANT -> "Only one participant";
                    case FloorCodes.DENY_RECEIVE_ONLY -> "Receive only";
                    case FloorCodes.DENY_QUEUE_FULL -> "No room in queue";
                    default -> "Other reason";
                });
    }
}
