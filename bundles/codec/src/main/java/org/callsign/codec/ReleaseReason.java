package org.callsign.codec;

import java.util.Optional;
import java.util.stream.Stream;

/** Why a call ends: {@code release-reason} (TS 24.379 F.1.3). */
public enum ReleaseReason {
    NOT_SELECTED_FOR_CALL("not selected for call"),
    /** The schema spells SAKKE with one K. */
    MIKEY_AUTHENTICATION_FAILED("authentication of the MIKEY-SAKE I_MESSAGE failed"),
    PRIVATE_CALL_EXPIRY("private-call-expiry"),
    ADMINISTRATOR_ACTION("administrator-action"),
    CALL_REQUEST_FOR_LISTENED_TO_CLIENT("call-request-for-listened-to-client"),
    CALL_REQUEST_INITIATED_BY_LISTENED_TO_CLIENT("call-request-initiated-by-listened-to-client");

    private final String text;

    ReleaseReason(String text) {
        this.text = text;
    }

    /** The reason as the standard spells it. */
    public String text() {
        return text;
    }

    static Optional<ReleaseReason> parse(String text) {
        String spelt = text.replace("SAKKE", "SAKE");
        return Stream.of(values())
                .filter(reason -> reason.text.equalsIgnoreCase(spelt))
                .findFirst();
    }
}
