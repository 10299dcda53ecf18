package org.callsign.codec;

/** One document in a message's {@link Body}. Parts are immutable and compare by value. */
public sealed interface BodyPart
        permits McpttInfo,
                Presence,
                SimpleFilter,
                ResourceLists,
                PocSettings,
                ConferenceInfo,
                AffiliationCommand,
                FloorRequest,
                Sdp,
                OpaquePart {
    /** The media type, in lower case and without parameters. */
    String mediaType();
}
