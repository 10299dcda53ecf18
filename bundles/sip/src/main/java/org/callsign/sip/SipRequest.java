package org.callsign.sip;

import java.util.ArrayList;
import java.util.List;
import org.callsign.api.Uri;
import org.callsign.codec.Body;

/** A SIP request. The transport adds Via and Max-Forwards. */
public record SipRequest(String method, Uri uri, Headers headers, Body body) implements SipMessage {
    /** A request with no headers yet: {@link SipService#originate} completes it. */
    public static SipRequest of(String method, Uri uri) {
        return new SipRequest(method, uri, Headers.NONE, Body.EMPTY);
    }

    public boolean is(String name) {
        return method.equals(name);
    }

    /** With this header in place of any with its name. */
    public SipRequest with(String name, String value) {
        return new SipRequest(method, uri, headers.with(name, value), body);
    }

    public SipRequest plus(Headers more) {
        return new SipRequest(method, uri, headers.plus(more), body);
    }

    public SipRequest with(Body content) {
        return new SipRequest(method, uri, headers, content);
    }

    /** The identities in P-Asserted-Identity, whoever sent them. */
    public List<Uri> assertedIdentities() {
        List<Uri> identities = new ArrayList<>(2);
        for (String item : headers.items("P-Asserted-Identity")) {
            HeaderValue.of(item).uri().ifPresent(identities::add);
        }
        return identities;
    }

    /** The CANCEL for this request (RFC 3261 9.1). */
    public SipRequest cancellation() {
        return of("CANCEL", uri)
                .plus(headers.only("Route", "From", "To", "Call-ID"))
                .with("CSeq", sequence() + " CANCEL");
    }
}
