package org.callsign.media.internal.floor;

/** The timers of the general machine (TS 24.380 11.1.3). */
public enum FloorTimer {
    /** End of RTP media. Each packet restarts it, which is left to whoever runs the machine. */
    T1,
    /** Stop talking. */
    T2,
    /** Stop talking grace. */
    T3,
    /** Inactivity. */
    T4,
    /** Repeat Floor Idle. */
    T7,
    /** Repeat Floor Revoke. */
    T8,
    /** Repeat Floor Granted. */
    T20
}
