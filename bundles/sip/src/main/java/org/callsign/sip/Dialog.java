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

    /** Unique here, so it serves as the dialog's key: it is the To tag of each request that comes in it. */
    public String localTag() {
        return HeaderValue.of(local).parameter("tag").orElse("");
    }

    /**
     * Why a request with this dialog's local tag is not to be processed, if so (12.2.2). From another address, only the
     * dialog's own client is believed, once it is authenticated. Ask once for each request, and then ask {@link
     * #movedTo}.
     */
    public Optional<SipResponse> refusal(IncomingRequest incoming) {
        SipRequest request = incoming.request();
        if (!request.callId().equals(callId)
                || !request.fromTag().equals(HeaderValue.of(remote).parameter("tag"))
                || !(incoming.sender() instanceof SenderIdentity.InDialog sender)) {
            return Optional.of(SipResponse.DOES_NOT_EXIST);
        }
        Optional<SipResponse> unproven = sender.isAt(flow) ? Optional.empty() : sender.authenticate(this);
        return unproven.isEmpty() && request.sequence() < remoteSequence
                ? Optional.of(SipResponse.refusal(500, "CSeq is out of order"))
                : unproven;
    }

    /** The client's new flow, if a request that was not refused shows that it has moved. See {@link #over}. */
    public Optional<SipFlow> movedTo(IncomingRequest incoming) {
        return incoming.sender() instanceof SenderIdentity.InDialog sender && !sender.isAt(flow)
                ? Optional.of(incoming.flow())
                : Optional.empty();
    }

    /** After a request within it, or a 2xx to one of ours; either may name a new target if it is a target refresh. */
    public Dialog after(SipMessage message) {
        long sequence = message instanceof SipRequest ? message.sequence() : remoteSequence;
        Uri target = TARGET_REFRESHES.contains(message.sequenceMethod())
                ? message.uriIn("Contact").orElse(remoteTarget)
                : remoteTarget;
        return new Dialog(callId, local, remote, target, routeSet, localSequence, sequence, flow);
    }

    /** Ready for the next request. */
    public Dialog next() {
        return at(localSequence + 1);
    }

    /** At another CSeq, as after a restart. */
    public Dialog at(long sequence) {
        return new Dialog(callId, local, remote, remoteTarget, routeSet, sequence, remoteSequence, flow);
    }

    /** Over another flow, as when the client has registered from elsewhere. */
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
