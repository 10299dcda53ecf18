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
import org.callsign.codec.FloorParameters;
import org.callsign.codec.FloorStream;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Origin;
import org.callsign.codec.Part;
import org.callsign.codec.ResourceLists;
import org.callsign.codec.Sdp;
import org.callsign.codec.SessionType;
import org.callsign.codec.SpeechStream;
import org.callsign.scenarios.Agent;
import org.callsign.scenarios.Phone;
import org.callsign.scenarios.Received;
import org.callsign.scenarios.Watch;
import org.callsign.sip.Mcptt;
import org.callsign.sip.Request;
import org.callsign.sip.Response;

/** A phone that makes and takes calls. It answers whatever comes within a call with 200, and lets invitations ring. */
public final class Radio {
    public static final McpttInfo EMERGENCY =
            McpttInfo.EMPTY.with(EMERGENCY_IND, true).with(ALERT_IND, false);
    public static final McpttInfo ALERTING_EMERGENCY = EMERGENCY.with(ALERT_IND, true);
    public static final McpttInfo PERIL = McpttInfo.EMPTY.with(IMMINENT_PERIL_IND, true);
    public static final McpttInfo NO_EMERGENCY = McpttInfo.EMPTY.with(EMERGENCY_IND, false);
    public static final McpttInfo NO_PERIL = McpttInfo.EMPTY.with(IMMINENT_PERIL_IND, false);

    public final Agent agent;
    public final List<Line> lines = new ArrayList<>();
    public final List<Request> messages = new ArrayList<>();

    /** What happens to each new invitation, after its 100. */
    public Consumer<Line> onInvitation = line -> {};

    /** What happens to an invitation that is cancelled, after the CANCEL's 200. */
    public Consumer<Line> onCancel = line -> line.post(Response.of(487));

    public Consumer<Received> onReinvite = reinvite -> reinvite.post(ok());
    public FloorParameters floor = FloorParameters.NONE.withQueueing(true).withPriority(200);

    private final Map<String, Line> byCallId = new HashMap<>();
    private final Deque<Line> unseen = new ArrayDeque<>();

    public Radio(Agent agent) {
        this.agent = agent;
        Stream.of("INVITE", "ACK", "CANCEL", "BYE", "INFO", "UPDATE", "PRACK")
                .forEach(method -> agent.on(method, this::take));
        agent.on("MESSAGE", message -> {
            messages.add(message.request);
            message.post(Response.OK);
        });
    }

    private void take(Received received) {
        Request request = received.request;
        Line line = byCallId.get(request.callId());
        if (request.is("INVITE") && request.toTag().isEmpty()) {
            line = newLine(request);
            line.invitation = received;
            unseen.add(line);
            received.post(Response.of(100));
            onInvitation.accept(line);
            return;
        }
        if (line == null || (line.ended && !request.is("ACK")) || (line.dialog == null && request.is("INVITE"))) {
            received.post(Response.DOES_NOT_EXIST);
            return;
        }
        line.received.add(request);
        if (request.is("INVITE")) {
            onReinvite.accept(received);
        } else if (!request.is("ACK")) {
            received.post(Response.OK);
        }
        line.ended |= request.is("BYE");
        if (request.is("CANCEL") && line.ringing()) {
            line.cancelled = true;
            onCancel.accept(line);
        }
    }

    private Line newLine(Request invite) {
        Line line = new Line(this);
        lines.add(line);
        byCallId.put(invite.callId(), line);
        return line;
    }

    public Phone phone() {
        return (Phone) agent;
    }

    public UserId user() {
        return phone().user;
    }

    public Radio answersAtOnce() {
        onInvitation = line -> line.post(ok());
        return this;
    }

    public Radio affiliated(String... groups) {
        assertThat(phone().affiliate(groups).outcome()).isEqualTo("200");
        return this;
    }

    public Radio holding(String... aliases) {
        assertThat(phone().activate(aliases).outcome()).isEqualTo("200");
        return this;
    }

    public Sdp sdp() {
        return sdp(SpeechStream.Format.AMR_WB);
    }

    public Sdp sdp(SpeechStream.Format format) {
        String host = agent.address.host();
        return Sdp.offer(
                Origin.of(1, host),
                SpeechStream.of(host, floorPort() - 2, List.of(format)),
                Optional.of(new FloorStream(host, floorPort(), floor)));
    }

    int floorPort() {
        return agent.address.port() * 4 + 2;
    }

    public Response ok() {
        return Response.OK.with(Body.of(sdp()));
    }

    /** An INVITE with an offer, to the participating function. */
    public Request invite(McpttInfo info, Part... more) {
        List<Part> parts = new ArrayList<>(List.of(sdp(), info.with(CLIENT_ID, phone().client)));
        parts.addAll(List.of(more));
        return phone().request("INVITE")
                .plus(Mcptt.ACCEPT_CONTACT)
                .with("Supported", "timer")
                .with(Body.of(parts));
    }

    public Request inviteUsers(SessionType type, McpttInfo info, String... targets) {
        return invite(
                info.with(SESSION_TYPE, type),
                new ResourceLists(Stream.of(targets).map(Uri::of).toList()));
    }

    public Request privateCall(String callee) {
        return privateCall(callee, McpttInfo.EMPTY);
    }

    public Request privateCall(String callee, McpttInfo info) {
        return inviteUsers(SessionType.PRIVATE, info, callee);
    }

    public Request firstToAnswer(String... callees) {
        return inviteUsers(SessionType.FIRST_TO_ANSWER, McpttInfo.EMPTY, callees);
    }

    public Request aliasCall(SessionType type, String alias) {
        return inviteUsers(type, McpttInfo.EMPTY.with(CALL_TO_FUNCTIONAL_ALIAS_IND, true), alias);
    }

    public Request groupCall(String group) {
        return groupCall(group, McpttInfo.EMPTY);
    }

    public Request groupCall(String group, McpttInfo info) {
        return invite(info.with(SESSION_TYPE, SessionType.PREARRANGED).with(REQUEST_URI, Uri.of(group)));
    }

    public Request chatCall(String group) {
        return chatCall(group, McpttInfo.EMPTY);
    }

    public Request chatCall(String group, McpttInfo info) {
        return invite(info.with(SESSION_TYPE, SessionType.CHAT).with(REQUEST_URI, Uri.of(group)));
    }

    public Request rejoin(Uri session, Request invite) {
        return new Request("INVITE", session, invite.headers(), invite.body());
    }

    /** A MESSAGE about an alert or an emergency. */
    public Request message(String group, McpttInfo info) {
        return phone().request("MESSAGE")
                .plus(Mcptt.ACCEPT_ICSI)
                .with(Body.of(info.with(REQUEST_URI, Uri.of(group)).with(CLIENT_ID, phone().client)));
    }

    /** Subscribes to the roster of a call that it is in. */
    public Watch watchRoster(Line line) {
        return agent.watch(agent.request("SUBSCRIBE", line.session())
                .plus(Mcptt.ACCEPT_ICSI)
                .with("Event", "conference")
                .with("Expires", Phone.MAX));
    }

    /** Sends an INVITE without letting time pass. */
    public Line post(Request invite) {
        Line line = newLine(invite);
        line.dialled = agent.post(invite).then(response -> {
            if (response.success()) {
                line.dialog = line.dialog == null ? line.dialled.dialog() : line.dialog;
                if (line.acknowledges) {
                    line.acknowledge(line.dialled);
                }
            }
        });
        return line;
    }

    public Line dial(Request invite) {
        Line line = post(invite);
        agent.world.settle();
        return line;
    }

    /** The oldest invitation that the test has not yet taken. */
    public Line invited() {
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

    public static Request with(Request request, Part part) {
        return request.with(request.body().with(part));
    }
}
