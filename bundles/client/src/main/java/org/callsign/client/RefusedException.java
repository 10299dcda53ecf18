package org.callsign.client;

import static java.util.stream.Collectors.joining;

import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.sip.SipResponse;
import org.jspecify.annotations.Nullable;

/** The other side said no. The message says how, in words for a user. */
public final class RefusedException extends RuntimeException {
    private final transient @Nullable SipResponse response;

    public RefusedException(String message) {
        super(message);
        response = null;
    }

    public RefusedException(SipResponse response) {
        super(describe(response));
        this.response = response;
    }

    /** The SIP response, if the refusal was one. */
    public Optional<SipResponse> response() {
        return Optional.ofNullable(response);
    }

    /** A status with the text of its warnings, such as {@code 403 "120 user is not affiliated to this group"}. */
    public static String describe(SipResponse response) {
        return Stream.concat(
                        Stream.of(Integer.toString(response.status())),
                        response.headers().items("Warning").stream()
                                .map(warning -> warning.substring(Math.max(0, warning.indexOf('"')))))
                .collect(joining(" "));
    }
}
