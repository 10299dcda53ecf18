package org.callsign.itest.foreign;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One end of a dialog (RFC 3261 section 12), or of a series of requests with one Call-ID that makes none. */
final class ForeignDialog {
    private final ForeignAgent agent;
    private final String callId;
    private final String local;
    private final @Nullable ForeignMessage initial;
    private String session;
    private String remote;
    private String remoteTarget;
    private String contactParameters = "";
    private boolean assertsIdentity = true;
    private String branch = "";
    private String transport = "";
    private int sequence = 7000;

    /** As the sender of the first request. */
    ForeignDialog(ForeignAgent agent, String from, String requestUri) {
        this(agent, UUID.randomUUID().toString(), "<" + from + ">", "<" + requestUri + ">", requestUri, null);
    }

    /** As the receiver of the first request. */
    ForeignDialog(ForeignAgent agent, ForeignMessage first) {
        this(agent, first.header("Call-ID"), first.header("To"), first.header("From"), first.uri("Contact"), first);
    }

    private ForeignDialog(
            ForeignAgent agent,
            String callId,
            String local,
            String remote,
            String remoteTarget,
            @Nullable ForeignMessage initial) {
        this.agent = agent;
        this.callId = callId;
        this.local = local + ";tag=" + UUID.randomUUID();
        this.remote = remote;
        this.remoteTarget = remoteTarget;
        this.initial = initial;
        session = "sip:" + UUID.randomUUID() + "@" + agent.address(agent.ports().contact()) + ";gr";
    }

    /** Marks its Contact as that of a controlling or non-controlling function. */
    ForeignDialog asFocus() {
        contactParameters = ";+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";isfocus";
        return this;
    }

    /** Gives it a GRUU that names the peer's domain, and so no address. */
    ForeignDialog withPublicGruu() {
        session = "sip:sessions@south.example;gr=urn:uuid:" + UUID.randomUUID();
        return this;
    }

    /** For the requests whose clause lists no P-Asserted-Identity. */
    ForeignDialog withoutAssertedIdentity() {
        assertsIdentity = false;
        return this;
    }

    /** The URI in its Contact, which is new in each dialog. By default its "gr" has no value (RFC 5627 3.1.2). */
    String session() {
        return session;
    }

    /** The URI in Callsign's Contact. */
    String remoteTarget() {
        return remoteTarget;
    }

    ForeignMessage initial() {
        return Optional.ofNullable(initial).orElseThrow();
    }

    ForeignDialog send(String method, String headers, ForeignBody... parts) {
        sequence++;
        branch = "z9hG4bK" + UUID.randomUUID();
        String asserted = assertsIdentity && !remote.contains("tag=")
                ? "P-Asserted-Identity: " + local.replaceAll(";tag=.*", "\n")
                : "";
        String contact = method.equals("PUBLISH") || method.equals("BYE") ? "" : contact();
        transport = request(method, Optional.empty(), remote, asserted + contact + headers, parts);
        return this;
    }

    /** The next response to the last request, 100 apart. A final response to an INVITE is acknowledged. */
    ForeignMessage response() {
        ForeignMessage response = agent.take(
                "a response in " + callId,
                message -> message.status() > 100 && message.header("Via").contains(branch));
        String method = response.header("CSeq").replaceAll(".* ", "");
        boolean success = response.status() / 100 == 2;
        if (success && (method.equals("INVITE") || method.equals("SUBSCRIBE"))) {
            remote = response.header("To");
            remoteTarget = response.header("Contact").isEmpty() ? remoteTarget : response.uri("Contact");
        }
        if (response.status() >= 200 && method.equals("INVITE")) {
            branch = success ? "z9hG4bK" + UUID.randomUUID() : branch;
            request("ACK", success ? Optional.empty() : Optional.of(transport), response.header("To"), "");
        }
        return response;
    }

    /** Checks the {@link ForeignMessage#outcome} of the final response. */
    ForeignMessage expect(String outcome) {
        ForeignMessage response = response();
        while (response.status() < 200) {
            response = response();
        }
        assertThat(response.outcome()).as("%s", response).isEqualTo(outcome);
        return response;
    }

    /** Sends a request that must get 200. */
    ForeignDialog succeed(String method, String headers, ForeignBody... parts) {
        send(method, headers, parts).expect("200");
        return this;
    }

    /** Answers the first request. */
    ForeignDialog respond(int status, String headers, ForeignBody... parts) {
        agent.respond(
                initial(), status, local, (status < 300 && !initial().is("PUBLISH") ? contact() : "") + headers, parts);
        return this;
    }

    /** Accepts the INVITE, and waits for the ACK. */
    ForeignDialog answer(ForeignBody... parts) {
        respond(200, "", parts).next("ACK");
        return this;
    }

    ForeignMessage next(String method) {
        return agent.take(
                method + " in " + callId,
                message -> message.is(method) && message.header("Call-ID").equals(callId));
    }

    /** Passes over NOTIFYs until one is as wanted. */
    ForeignMessage notified(Predicate<ForeignMessage> wanted) {
        ForeignMessage notify = next("NOTIFY");
        while (!wanted.test(notify)) {
            notify = next("NOTIFY");
        }
        return notify;
    }

    private String contact() {
        return "m: <" + session + ">;+g.3gpp.mcptt" + contactParameters + "\n";
    }

    private String request(String method, Optional<String> over, String to, String headers, ForeignBody... parts) {
        return agent.request(
                method + " " + remoteTarget + " SIP/2.0",
                branch,
                over.or(() -> remoteTarget.contains(";transport=tcp") ? Optional.of("TCP") : Optional.empty()),
                "Max-Forwards: 70\nf: %s\nt: %s\ni: %s\nCSeq: %d %s\n%s"
                        .formatted(local, to, callId, sequence, method, headers),
                parts);
    }
}
