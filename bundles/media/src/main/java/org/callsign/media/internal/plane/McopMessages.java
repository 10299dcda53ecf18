package org.callsign.media.internal.plane;

import org.callsign.media.packet.FloorCodes;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.RejectCause;

/** Floor messages as the MCOP client can read them: {@code compatibility: mcop}. */
final class McopMessages {
    private McopMessages() {}

    /**
     * It discards a message with a field of Release 15 or later, and a Floor Deny or Floor Revoke with a Floor
     * Indicator. It crashes on a Floor Deny whose reject phrase is missing or does not start with a capital letter.
     */
    static FloorMessage adapt(FloorMessage message) {
        FloorMessage old = message.withRelease14Fields();
        return switch (message.type()) {
            case DENY ->
                old.without(FloorField.INDICATOR)
                        .with(
                                FloorField.CAUSE,
                                RejectCause.denial(old.get(FloorField.CAUSE)
                                        .map(RejectCause::code)
                                        .orElse(FloorCodes.DENY_OTHER)));
            case REVOKE -> old.without(FloorField.INDICATOR);
            default -> old;
        };
    }
}
