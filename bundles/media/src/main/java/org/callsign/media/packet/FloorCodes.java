package org.callsign.media.packet;

/** The numbers that fields carry (TS 24.380 8.2.3, 8.2.6.2, 8.2.10.2). */
public final class FloorCodes {
    public static final int DENY_ANOTHER_HAS_PERMISSION = 1;
    public static final int DENY_ONLY_ONE_PARTICIPANT = 3;
    public static final int DENY_RECEIVE_ONLY = 5;
    public static final int DENY_QUEUE_FULL = 7;
    public static final int DENY_OTHER = 255;

    public static final int REVOKE_BURST_TOO_LONG = 2;
    public static final int REVOKE_NO_PERMISSION = 3;
    public static final int REVOKE_PREEMPTED = 4;

    public static final int SOURCE_PARTICIPANT = 0;
    public static final int SOURCE_CONTROLLING = 2;
    public static final int SOURCE_NON_CONTROLLING = 3;

    public static final int POSITION_LAST = 253;
    public static final int POSITION_NOT_QUEUED = 254;
    public static final int POSITION_UNKNOWN = 255;

    public static final int PURPOSE_CANCEL = 0;
    public static final int PURPOSE_RESULT = 1;
    public static final int PURPOSE_NOTIFICATION = 2;

    public static final int RESULT_DONE = 0;
    public static final int RESULT_NOT_AUTHORISED = 1;
    public static final int RESULT_QUEUE_EMPTY = 2;
    public static final int RESULT_NONE_QUEUED = 3;
    public static final int RESULT_SOME_NOT_QUEUED = 5;

    public static final int INDICATOR_NORMAL = 0x8000;
    public static final int INDICATOR_BROADCAST = 0x4000;
    public static final int INDICATOR_EMERGENCY = 0x1000;
    public static final int INDICATOR_IMMINENT_PERIL = 0x0800;
    public static final int INDICATOR_QUEUEING = 0x0400;
    public static final int INDICATOR_TEMPORARY_GROUP = 0x0100;

    public static final int FLOW_RESUME = 0x8000;
    public static final int LOCATION_NOT_PROVIDED = 0;

    private FloorCodes() {}
}
