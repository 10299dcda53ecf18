package org.callsign.media.internal.plane;

import org.callsign.api.AliasId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.media.internal.floor.Claim;
import org.callsign.media.internal.floor.Speaker;
import org.callsign.media.packet.Codes;
import org.callsign.media.packet.Field;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.MessageType;
import org.callsign.media.packet.QueueInfo;
import org.callsign.media.packet.RejectCause;

/**
 * The floor messages of a call in its present state (TS 24.380 8.2). {@link Member#send} adds what depends on the leg.
 *
 * @param temporary whether the call is, or is part of, a temporary group call
 */
record Messages(Urgency urgency, boolean broadcast, boolean temporary) {
    private static final long SECOND = 1_000_000_000;

    /** The urgency that a Floor Indicator claims. */
    static Urgency urgencyOf(int indicator) {
        if ((indicator & Codes.INDICATOR_EMERGENCY) != 0) {
            return Urgency.EMERGENCY;
        }
        return (indicator & Codes.INDICATOR_IMMINENT_PERIL) != 0 ? Urgency.IMMINENT_PERIL : Urgency.NORMAL;
    }

    Messages at(Urgency value) {
        return new Messages(value, broadcast, temporary);
    }

    int indicator() {
        int kind = switch (urgency) {
            case EMERGENCY -> Codes.INDICATOR_EMERGENCY;
            case IMMINENT_PERIL -> Codes.INDICATOR_IMMINENT_PERIL;
            case NORMAL -> broadcast ? 0 : Codes.INDICATOR_NORMAL;
        };
        return kind | (broadcast ? Codes.INDICATOR_BROADCAST : 0) | (temporary ? Codes.INDICATOR_TEMPORARY_GROUP : 0);
    }

    FloorMessage granted(Claim claim, long nanosToTalk) {
        return of(MessageType.GRANTED)
                .with(Field.DURATION, (int) Math.min(0xffff, Math.max(1, (nanosToTalk + SECOND - 1) / SECOND)))
                .with(Field.AUDIO_SSRC, claim.speaker().ssrc())
                .with(Field.PRIORITY, claim.rank().priority());
    }

    FloorMessage taken(Speaker speaker) {
        return named(of(MessageType.TAKEN), Field.GRANTED_PARTY, speaker)
                .with(Field.PERMISSION_TO_REQUEST, broadcast ? 0 : 1)
                .with(Field.AUDIO_SSRC, speaker.ssrc())
                .with(Field.LOCATION_TYPE, Codes.LOCATION_NOT_PROVIDED);
    }

    FloorMessage idle() {
        return of(MessageType.IDLE);
    }

    FloorMessage deny(int cause) {
        return of(MessageType.DENY).with(Field.CAUSE, RejectCause.denial(cause));
    }

    FloorMessage revoke(int cause) {
        return of(MessageType.REVOKE).with(Field.CAUSE, RejectCause.of(cause));
    }

    FloorMessage position(QueueInfo info) {
        return of(MessageType.QUEUE_POSITION_INFO).with(Field.QUEUE_INFO, info);
    }

    static FloorMessage cancellation(int purpose) {
        return FloorMessage.of(MessageType.QUEUED_REQUESTS).with(Field.PURPOSE, purpose);
    }

    /** A member's request as a non-controlling function passes it up: with only what has been vetted. */
    FloorMessage request(Claim claim) {
        return named(at(claim.rank().urgency()).of(MessageType.REQUEST), Field.USER_ID, claim.speaker())
                .with(Field.PRIORITY, claim.rank().priority());
    }

    private FloorMessage of(MessageType type) {
        return FloorMessage.of(type).with(Field.INDICATOR, indicator());
    }

    private static FloorMessage named(FloorMessage message, Field<String> identity, Speaker speaker) {
        return speaker.anonymous()
                ? message
                : message.withOptional(identity, speaker.user().map(UserId::toString))
                        .withOptional(Field.FUNCTIONAL_ALIAS, speaker.alias().map(AliasId::toString));
    }
}
