package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.ALERT_IND;
import static org.callsign.codec.McpttInfo.CALL_TO_FUNCTIONAL_ALIAS_IND;
import static org.callsign.codec.McpttInfo.CLIENT_ID;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND;
import static org.callsign.codec.McpttInfo.IMMINENT_PERIL_IND;
import static org.callsign.codec.McpttInfo.REQUEST_URI;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.BodyPart;
import org.callsign.codec.FloorParameters;
import org.callsign.codec.FloorStream;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.ResourceLists;
import org.callsign.codec.Sdp;
import org.callsign.codec.SdpOrigin;
import org.callsign.codec.SessionType;
import org.callsign.codec.SpeechStream;
import org.callsign.scenarios.ReceivedRequest;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSipAgent;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** A phone that makes and takes calls. It answers whatever comes within a call with 200, and lets invitations ring. */
public final class ScriptedCallClient {
    public static final McpttInfo EMERGENCY =
            McpttInfo.EMPTY.with(EMERGENCY_IND, true).with(ALERT_IND, false);
    public static final McpttInfo ALERTING_EMERGENCY = EMERGENCY.with(ALERT_IND, true);
    public static final McpttInfo PERIL = McpttInfo.EMPTY.with(IMMINENT_PERIL_IND, true);
    public static final McpttInfo NO_EMERGENCY = McpttInfo.EMPTY.with(EMERGENCY_IND, false);
    public static final McpttInfo NO_PERIL = McpttInfo.EMPTY.with(IMMINENT_PERIL_IND, false);

    public final ScriptedSipAgent agent;
    public final List<ScriptedCallDialog> dialogs = new ArrayList<>();
    public final List<SipRequest> messages = new ArrayList<>();

    /** What happens to each new invitation, after its 100. */
    public Consumer<ScriptedCallDialog> onInvitation = callDialog -> {};

    /** What happens to an invitation that is cancelled, after the CANCEL's 200. */
    public Consumer<ScriptedCallDialog> onCancel = callDialog -> callDialog.post(SipResponse.of(487));

    public Consumer<ReceivedRequest> onReinvite = reinvite -> reinvite.post(ok());
    public FloorParameters floor = FloorParameters.NONE.withQueueing(true).withPriority(200);

    private final Map<String, ScriptedCallDialog> byCallId = new HashMap<>();
    private final Deque<ScriptedCallDialog> unseen = new ArrayDeque<>();

    public ScriptedCallClient(ScriptedSipAgent agent) {
        this.agent = agent;
        Stream.of("INVITE", "ACK", "CANCEL", "BYE", "INFO", "UPDATE", "PRACK")
                .forEach(method -> agent.on(method, this::take));
        agent.on("MESSAGE", message -> {
            messages.add(message.request);
            message.post(SipResponse.OK);
        });
    }

    private void take(ReceivedRequest received) {
        SipRequest request = received.request;
        ScriptedCallDialog callDialog = byCallId.get(request.callId());
        if (request.is("INVITE") && request.toTag().isEmpty()) {
            callDialog = newDialog(request);
            callDialog.invitation = received;
            unseen.add(callDialog);
            received.post(SipResponse.of(100));
            onInvitation.accept(callDialog);
            return;
        }
        if (callDialog == null
                || (callDialog.ended && !request.is("ACK"))
                || (callDialog.dialog == null && request.is("INVITE"))) {
            received.post(SipResponse.DOES_NOT_EXIST);
            return;
        }
        callDialog.received.add(request);
        if (request.is("INVITE")) {
            onReinvite.accept(received);
        } else if (!request.is("ACK")) {
            received.post(SipResponse.OK);
        }
        callDialog.ended |= request.is("BYE");
        if (request.is("CANCEL") && callDialog.ringing()) {
            callDialog.cancelled = true;
            onCancel.accept(callDialog);
        }
    }

    private ScriptedCallDialog newDialog(SipRequest invite) {
        ScriptedCallDialog callDialog = new ScriptedCallDialog(this);
        dialogs.add(callDialog);
        byCallId.put(invite.callId(), callDialog);
        return callDialog;
    }

    public ScriptedClient phone() {
        return (ScriptedClient) agent;
    }

    public UserId user() {
        return phone().user;
    }

    public ScriptedCallClient answersAtOnce() {
        onInvitation = callDialog -> callDialog.post(ok());
        return this;
    }

    public ScriptedCallClient affiliated(String... groups) {
        assertThat(phone().affiliate(groups).outcome()).isEqualTo("200");
        return this;
    }

    public ScriptedCallClient holding(String... aliases) {
        assertThat(phone().activate(aliases).outcome()).isEqualTo("200");
        return this;
    }

    public Sdp sdp() {
        return sdp(SpeechStream.Format.AMR_WB);
    }

    public Sdp sdp(SpeechStream.Format format) {
        String host = agent.address.host();
        return Sdp.offer(
                SdpOrigin.of(1, host),
                SpeechStream.of(host, floorPort() - 2, List.of(format)),
                Optional.of(new FloorStream(host, floorPort(), floor)));
    }

    int floorPort() {
        return agent.address.port() * 4 + 2;
    }

    public SipResponse ok() {
        return SipResponse.OK.with(Body.of(sdp()));
    }

    /** An INVITE with an offer, to the participating function. */
    public SipRequest invite(McpttInfo info, BodyPart... more) {
        List<BodyPart> parts = new ArrayList<>(List.of(sdp(), info.with(CLIENT_ID, phone().client)));
        parts.addAll(List.of(more));
        return phone().request("INVITE")
                .plus(McpttHeaders.ACCEPT_CONTACT)
                .with("Supported", "timer")
                .with(Body.of(parts));
    }

    public SipRequest inviteUsers(SessionType type, McpttInfo info, String... targets) {
        return invite(
                info.with(SESSION_TYPE, type),
                new ResourceLists(Stream.of(targets).map(Uri::of).toList()));
    }

    public SipRequest privateCall(String callee) {
        return privateCall(callee, McpttInfo.EMPTY);
    }

    public SipRequest privateCall(String callee, McpttInfo info) {
        return inviteUsers(SessionType.PRIVATE, info, callee);
    }

    public SipRequest firstToAnswer(String... callees) {
        return inviteUsers(SessionType.FIRST_TO_ANSWER, McpttInfo.EMPTY, callees);
    }

    public SipRequest aliasCall(SessionType type, String alias) {
        return inviteUsers(type, McpttInfo.EMPTY.with(CALL_TO_FUNCTIONAL_ALIAS_IND, true), alias);
    }

    public SipRequest groupCall(String group) {
        return groupCall(group, McpttInfo.EMPTY);
    }

    public SipRequest groupCall(String group, McpttInfo info) {
        return invite(info.with(SESSION_TYPE, SessionType.PREARRANGED).with(REQUEST_URI, Uri.of(group)));
    }

    public SipRequest chatCall(String group) {
        return chatCall(group, McpttInfo.EMPTY);
    }

    public SipRequest chatCall(String group, McpttInfo info) {
        return invite(info.with(SESSION_TYPE, SessionType.CHAT).with(REQUEST_URI, Uri.of(group)));
    }

    public SipRequest rejoin(Uri session, SipRequest invite) {
        return new SipRequest("INVITE", session, invite.headers(), invite.body());
    }

    /** A MESSAGE about an alert or an emergency. */
    public SipRequest message(String group, McpttInfo info) {
        return phone().request("MESSAGE")
                .plus(McpttHeaders.ACCEPT_ICSI)
                .with(Body.of(info.with(REQUEST_URI, Uri.of(group)).with(CLIENT_ID, phone().client)));
    }

    /** Subscribes to the roster of a call that it is in. */
    public ScriptedSubscription watchRoster(ScriptedCallDialog callDialog) {
        return agent.watch(agent.request("SUBSCRIBE", callDialog.session())
                .plus(McpttHeaders.ACCEPT_ICSI)
                .with("Event", "conference")
                .with("Expires", ScriptedClient.MAX));
    }

    /** Sends an INVITE without letting time pass. */
    public ScriptedCallDialog post(SipRequest invite) {
        ScriptedCallDialog callDialog = newDialog(invite);
        callDialog.dialled = agent.post(invite).then(response -> {
            if (response.success()) {
                callDialog.dialog = callDialog.dialog == null ? callDialog.dialled.dialog() : callDialog.dialog;
                if (callDialog.acknowledges) {
                    callDialog.acknowledge(callDialog.dialled);
                }
            }
        });
        return callDialog;
    }

    public ScriptedCallDialog dial(SipRequest invite) {
        ScriptedCallDialog callDialog = post(invite);
        agent.world.settle();
        return callDialog;
    }

    /** The oldest invitation that the test has not yet taken. */
    public ScriptedCallDialog invited() {
        assertThat(unseen).as("invitations to " + agent.identity).isNotEmpty();
        return unseen.remove();
    }

    public boolean wasInvited() {
        return !unseen.isEmpty();
    }

    /** The info of the only MESSAGE since the last look. */
    public McpttInfo told() {
        assertThat(messages).as("messages to " + agent.identity).hasSize(1);
        return messages.remove(0).info();
    }

    public static SipRequest with(SipRequest request, BodyPart part) {
        return request.with(request.body().with(part));
    }
}
