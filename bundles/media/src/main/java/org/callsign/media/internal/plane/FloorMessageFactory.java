package org.callsign.media.internal.plane;

import org.callsign.api.AliasId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.media.internal.floor.FloorRequestEntry;
import org.callsign.media.internal.floor.TalkerIdentity;
import org.callsign.media.packet.FloorCodes;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.media.packet.QueueInfo;
import org.callsign.media.packet.RejectCause;

/**
 * The floor messages of a call in its present state (TS 24.380 8.2). {@link ConnectedLeg#send} adds what depends on the
 * leg.
 *
 * @param temporary whether the call is, or is part of, a temporary group call
 */
record FloorMessageFactory(Urgency urgency, boolean broadcast, boolean temporary) {
    private static final long SECOND = 1_000_000_000;

    /** The urgency that a Floor Indicator claims. */
    static Urgency urgencyOf(int indicator) {
        if ((indicator & FloorCodes.INDICATOR_EMERGENCY) != 0) {
            return Urgency.EMERGENCY;
        }
        return (indicator & FloorCodes.INDICATOR_IMMINENT_PERIL) != 0 ? Urgency.IMMINENT_PERIL : Urgency.NORMAL;
    }

    FloorMessageFactory at(Urgency value) {
        return new FloorMessageFactory(value, broadcast, temporary);
    }

    int indicator() {
        int kind = switch (urgency) {
            case EMERGENCY -> FloorCodes.INDICATOR_EMERGENCY;
            case IMMINENT_PERIL -> FloorCodes.INDICATOR_IMMINENT_PERIL;
            case NORMAL -> broadcast ? 0 : FloorCodes.INDICATOR_NORMAL;
        };
        return kind
                | (broadcast ? FloorCodes.INDICATOR_BROADCAST : 0)
                | (temporary ? FloorCodes.INDICATOR_TEMPORARY_GROUP : 0);
    }

    FloorMessage granted(FloorRequestEntry request, long nanosToTalk) {
        return of(FloorMessageType.GRANTED)
                .with(FloorField.DURATION, (int) Math.min(0xffff, Math.max(1, (nanosToTalk + SECOND - 1) / SECOND)))
                .with(FloorField.AUDIO_SSRC, request.identity().ssrc())
                .with(FloorField.PRIORITY, request.rank().priority());
    }

    FloorMessage taken(TalkerIdentity identity) {
        return named(of(FloorMessageType.TAKEN), FloorField.GRANTED_PARTY, identity)
                .with(FloorField.PERMISSION_TO_REQUEST, broadcast ? 0 : 1)
                .with(FloorField.AUDIO_SSRC, identity.ssrc())
                .with(FloorField.LOCATION_TYPE, FloorCodes.LOCATION_NOT_PROVIDED);
    }

    FloorMessage idle() {
        return of(FloorMessageType.IDLE);
    }

    FloorMessage deny(int cause) {
        return of(FloorMessageType.DENY).with(FloorField.CAUSE, RejectCause.denial(cause));
    }

    FloorMessage revoke(int cause) {
        return of(FloorMessageType.REVOKE).with(FloorField.CAUSE, RejectCause.of(cause));
    }

    FloorMessage position(QueueInfo info) {
        return of(FloorMessageType.QUEUE_POSITION_INFO).with(FloorField.QUEUE_INFO, info);
    }

    static FloorMessage cancellation(int purpose) {
        return FloorMessage.of(FloorMessageType.QUEUED_REQUESTS).with(FloorField.PURPOSE, purpose);
    }

    /** A member's request as a non-controlling function passes it up, with only the values that it has authorised. */
    FloorMessage request(FloorRequestEntry request) {
        return named(at(request.rank().urgency()).of(FloorMessageType.REQUEST), FloorField.USER_ID, request.identity())
                .with(FloorField.PRIORITY, request.rank().priority());
    }

    private FloorMessage of(FloorMessageType type) {
        return FloorMessage.of(type).with(FloorField.INDICATOR, indicator());
    }

    private static FloorMessage named(FloorMessage message, FloorField<String> field, TalkerIdentity identity) {
        return identity.anonymous()
                ? message
                : message.withOptional(field, identity.user().map(UserId::toString))
                        .withOptional(
                                FloorField.FUNCTIONAL_ALIAS, identity.alias().map(AliasId::toString));
    }
}
