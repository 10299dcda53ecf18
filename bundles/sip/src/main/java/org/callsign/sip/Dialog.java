package org.callsign.sip;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.codec.Body;

/**
 * The state of a dialog (RFC 3261 clause 12) as a value that can be stored.
 *
 * @param local this side's address as a header has it, with the tag
 * @param remote the other side's, likewise
 * @param localSequence the CSeq of the latest request sent
 */
public record Dialog(
        String callId,
        String local,
        String remote,
        Uri remoteTarget,
        List<String> routeSet,
        long localSequence,
        long remoteSequence,
        SipFlow flow) {
    private static final Set<String> TARGET_REFRESHES = Set.of("INVITE", "UPDATE", "SUBSCRIBE", "NOTIFY");

    /** The dialog that a response to this request makes (12.1.1). */
    public static Dialog answering(IncomingRequest incoming) {
        SipRequest request = incoming.request();
        String to = request.headers().text("To").orElseThrow();
        return new Dialog(
                request.callId(),
                request.toTag().isPresent() ? to : to + ";tag=" + incoming.localTag(),
                request.headers().text("From").orElseThrow(),
                request.uriIn("Contact").or(() -> request.uriIn("From")).orElse(request.uri()),
                List.copyOf(request.headers().items("Record-Route")),
                0,
                request.sequence(),
                incoming.returnFlow());
    }

    /** The dialog that a response to our request has made (12.1.2). */
    public static Dialog answered(SipRequest sent, SipResponse response, SipFlow flow) {
        List<String> routeSet = new ArrayList<>(response.headers().items("Record-Route"));
        Collections.reverse(routeSet);
        return new Dialog(
                sent.callId(),
                sent.headers().text("From").orElseThrow(),
                response.headers().text("To").orElseThrow(),
                response.uriIn("Contact").orElse(sent.uri()),
                List.copyOf(sent.toTag().isPresent() ? sent.headers().items("Route") : routeSet),
                sent.sequence(),
                0,
                flow);
    }

    /**
     * The local tag is unique on this server, so it is the dialog's key. Each request received in the dialog has it as
     * its To tag.
     */
    public String localTag() {
        return HeaderValue.of(local).parameter("tag").orElse("");
    }

    /**
     * The response that rejects a request with this dialog's local tag, or empty if the request may be processed
     * (12.2.2). A request from another address is accepted only if its sender authenticates as the dialog's client.
     * Call this once for each request, and then call {@link #movedTo}.
     */
    public Optional<SipResponse> refusal(IncomingRequest incoming) {
        SipRequest request = incoming.request();
        if (!request.callId().equals(callId)
                || !request.fromTag().equals(HeaderValue.of(remote).parameter("tag"))
                || !(incoming.sender() instanceof SenderIdentity.InDialog sender)) {
            return Optional.of(SipResponse.DOES_NOT_EXIST);
        }
        Optional<SipResponse> rejection = sender.isAt(flow) ? Optional.empty() : sender.authenticate(this);
        return rejection.isEmpty() && request.sequence() < remoteSequence
                ? Optional.of(SipResponse.refusal(500, "CSeq is out of order"))
                : rejection;
    }

    /** The client's new flow, if a request that was not refused shows that it has moved. See {@link #over}. */
    public Optional<SipFlow> movedTo(IncomingRequest incoming) {
        return incoming.sender() instanceof SenderIdentity.InDialog sender && !sender.isAt(flow)
                ? Optional.of(incoming.flow())
                : Optional.empty();
    }

    /**
     * The dialog after a request received in it, or after a 2xx to one of ours. Either may change the remote target, if
     * its method is a target refresh.
     */
    public Dialog after(SipMessage message) {
        long sequence = message instanceof SipRequest ? message.sequence() : remoteSequence;
        Uri target = TARGET_REFRESHES.contains(message.sequenceMethod())
                ? message.uriIn("Contact").orElse(remoteTarget)
                : remoteTarget;
        return new Dialog(callId, local, remote, target, routeSet, localSequence, sequence, flow);
    }

    /** The dialog with the CSeq of the next request. */
    public Dialog next() {
        return at(localSequence + 1);
    }

    /** The dialog with another local CSeq, as after a restart. */
    public Dialog at(long sequence) {
        return new Dialog(callId, local, remote, remoteTarget, routeSet, sequence, remoteSequence, flow);
    }

    /** The dialog on another flow, as when the client has registered from elsewhere. */
    public Dialog over(SipFlow other) {
        return new Dialog(callId, local, remote, remoteTarget, routeSet, localSequence, remoteSequence, other);
    }

    /** A request with the current CSeq (12.2.1.1, for loose routers). */
    public SipRequest request(String method) {
        List<Headers.Field> fields = new ArrayList<>();
        routeSet.forEach(route -> fields.add(new Headers.Field("Route", route)));
        fields.add(new Headers.Field("From", local));
        fields.add(new Headers.Field("To", remote));
        fields.add(new Headers.Field("Call-ID", callId));
        fields.add(new Headers.Field("CSeq", localSequence + " " + method));
        return new SipRequest(method, remoteTarget, new Headers(fields), Body.EMPTY);
    }
}
