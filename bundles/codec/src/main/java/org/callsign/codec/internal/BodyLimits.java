package org.callsign.codec.internal;

/** How much a body may hold. Each limit is set well above real use. */
public final class BodyLimits {
    public static final int PARTS = 16;
    public static final int PART_HEADERS = 32;
    public static final int MULTIPART_DEPTH = 3;
    public static final int XML_DEPTH = 32;
    public static final int XML_ATTRIBUTES = 64;

    /** Room for a roster of 10,000. */
    public static final int XML_ELEMENTS = 100_000;

    /** Each element kept for relaying repeats the namespaces that it uses, so a small document could grow huge. */
    public static final int XML_KEPT_CHARACTERS = 256 * 1024;

    /** For lists that a request asks us to act on, entry by entry. */
    public static final int LIST_ENTRIES = 1000;

    public static final int SDP_LINES = 512;
    public static final int SDP_STREAMS = 16;

    private BodyLimits() {}

    /** @throws IllegalArgumentException if the count is over the limit */
    public static void check(String what, int count, int limit) {
        if (count > limit) {
            throw new IllegalArgumentException("more than " + limit + " " + what);
        }
    }
}
