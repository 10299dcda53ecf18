package org.callsign.codec;

/** The kind of call: {@code session-type} (TS 24.379 F.1.3). */
public enum SessionType {
    CHAT,
    PREARRANGED,
    PRIVATE,
    FIRST_TO_ANSWER,
    AMBIENT_LISTENING,
    ADHOC
}
