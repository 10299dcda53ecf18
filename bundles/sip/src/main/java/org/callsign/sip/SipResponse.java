package org.callsign.sip;

import java.util.ArrayList;
import java.util.List;
import org.callsign.codec.Body;

/** A SIP response. The headers that echo the request are added when it is sent. */
public record SipResponse(int status, Headers headers, Body body) implements SipMessage {
    public static final SipResponse OK = of(200);
    public static final SipResponse FORBIDDEN = of(403);

    /** The answer within a dialog or transaction that is not known here. */
    public static final SipResponse DOES_NOT_EXIST = of(481);

    /** The answer to a request that a policy has denied. The policy's reason is not sent. */
    public static final SipResponse DENIED = FORBIDDEN.with(McpttWarning.LOCAL_POLICY);

    /** The answer to a change that could not be stored. */
    public static final SipResponse STORE_FAILING = unavailable("changes cannot be stored at present");

    /** Starts a Warning of ours. The server's host name replaces {@code callsign} when the response is sent. */
    private static final String WARN_AGENT_PLACEHOLDER = "399 callsign ";

    public static SipResponse of(int status) {
        return new SipResponse(status, Headers.NONE, Body.EMPTY);
    }

    /** A refusal with a Warning that names a cause for which the standard has no code. */
    public static SipResponse refusal(int status, String cause) {
        return of(status).withWarning(cause);
    }

    /** 503, for a condition that will pass. */
    public static SipResponse unavailable(String cause) {
        return refusal(503, cause).with("Retry-After", "2");
    }

    public boolean provisional() {
        return status < 200;
    }

    public boolean success() {
        return status >= 200 && status < 300;
    }

    /** Whether the same request may succeed later: no answer came, or the other side is in trouble. */
    public boolean temporary() {
        return status == 408 || status == 480 || status == 500 || status == 503 || status == 504;
    }

    /** With this header in place of any with its name. */
    public SipResponse with(String name, String value) {
        return new SipResponse(status, headers.with(name, value), body);
    }

    public SipResponse plus(Headers more) {
        return new SipResponse(status, headers.plus(more), body);
    }

    public SipResponse with(Body content) {
        return new SipResponse(status, headers, content);
    }

    /** With one more warning (TS 24.379 4.4). */
    public SipResponse with(McpttWarning warning) {
        return withWarning(warning.toString());
    }

    /** Whether it has this warning, going by the code alone. */
    public boolean has(McpttWarning warning) {
        return headers.items("Warning").stream().anyMatch(item -> item.contains("\"" + warning.code()));
    }

    /** The part of a next hop's response that is relayed: status, Warning, Retry-After, Min-Expires and body. */
    public SipResponse relayed() {
        return new SipResponse(status, headers.only("Warning", "Retry-After", "Min-Expires"), body);
    }

    /** With the server's host name in the warnings that it added. */
    public SipResponse withWarnAgent(String host) {
        List<Headers.Field> signed = new ArrayList<>(headers.fields());
        signed.replaceAll(field -> field.is("Warning") && field.value().startsWith(WARN_AGENT_PLACEHOLDER)
                ? new Headers.Field(
                        "Warning", "399 " + host + " " + field.value().substring(WARN_AGENT_PLACEHOLDER.length()))
                : field);
        return new SipResponse(status, new Headers(signed), body);
    }

    private SipResponse withWarning(String text) {
        String brief = text.length() > 200 ? text.substring(0, 200) : text;
        return new SipResponse(
                status, headers.plus("Warning", WARN_AGENT_PLACEHOLDER + HeaderValue.quoted(brief)), body);
    }
}
