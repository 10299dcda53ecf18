package org.callsign.call.group;

import static java.util.Objects.requireNonNull;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.FLOOR_STATE;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.call.context.CallContext;
import org.callsign.call.controlling.CallConnection;
import org.callsign.call.definition.GroupDefinition;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.persistence.CallRestoration;
import org.callsign.call.persistence.StoredSessionLink;
import org.callsign.call.persistence.UnrestorableCallException;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityNotification;
import org.callsign.codec.FloorRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.kernel.Timer;
import org.callsign.ports.call.SessionLink;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.NegotiationOutcome;
import org.callsign.ports.media.Participant;
import org.callsign.sip.Headers;
import org.callsign.sip.SipResponse;
import org.callsign.site.Group;
import org.callsign.site.Site;

/** The non-controlling functions in a temporary group's call (TS 24.379 10.1.1.4.1.2, 10.1.1.4.2). */
final class ConstituentGroupLegs {
    static final String FLOOR_REQUEST_PACKAGE = "g.3gpp.mcptt-floor-request";

    /** A bare BYE splits a constituent off. With this Reason (RFC 3326) it says that the call is over for everyone. */
    private static final String CALL_OVER = "SIP;cause=200;text=\"call over\"";

    /** How long the floor waits for a constituent's answer or its talker. One whose members ring may take a minute. */
    private static final Duration FLOOR_TIMEOUT = Duration.ofSeconds(3);

    private final GroupCall call;
    private final CallContext context;
    private final GroupCallListeners listeners;
    private final Map<GroupId, Constituent> byGroup = new LinkedHashMap<>();

    ConstituentGroupLegs(GroupCall call, GroupCallListeners listeners) {
        this.call = call;
        this.listeners = listeners;
        context = call.context;
    }

    static boolean endsTheCall(LegContent releaseContent) {
        return releaseContent.headers().lines("Reason").stream().anyMatch(reason -> reason.contains("call over"));
    }

    boolean involves(GroupId group) {
        return byGroup.containsKey(group);
    }

    List<CallConnection> connections() {
        return byGroup.values().stream()
                .map(constituent -> constituent.connection)
                .toList();
    }

    List<SessionLink> links() {
        return byGroup.values().stream()
                .flatMap(constituent -> constituent.link.stream())
                .toList();
    }

    List<StoredGroupCall.Branch> stored() {
        return byGroup.values().stream()
                .flatMap(each -> each.link.stream()
                        .map(link -> new StoredGroupCall.Branch(StoredSessionLink.of(link), each.connection.stored())))
                .toList();
    }

    void restore(StoredGroupCall.Branch stored, CallRestoration restoration) throws UnrestorableCallException {
        SessionLink link = stored.link().in(context.site());
        Constituent constituent =
                new Constituent(link.group(), GroupCallStore.reopen(call, stored.connection(), restoration));
        constituent.link = Optional.of(link);
        constituent.connection.listen(constituent);
        constituent.connection.storeIn(call.log().storeEntry().part());
        byGroup.put(link.group(), constituent);
    }

    /** Takes a constituent's INVITE. It is not answered yet. */
    CallConnection admit(GroupId group, CallLeg leg, MediaLeg media) {
        Constituent constituent = new Constituent(group, new CallConnection(context.loop(), leg, media));
        constituent.connection.listen(constituent);
        byGroup.put(group, constituent);
        return constituent.connection;
    }

    /** The 200 says which priority state the call is in. */
    void accept(GroupId group, LegInvitation invitation) {
        Constituent constituent = requireNonNull(byGroup.get(group));
        LegContent content =
                call.currentPriority().content().with(Headers.NONE.plus("Recv-Info", FLOOR_REQUEST_PACKAGE));
        constituent.connection.confirm(call.success().with(content), PriorityGrant.ORDINARY);
        constituent.connect(invitation.focus(), invitation.info());
    }

    void inviteAbsent(PriorityNotification notification) {
        LegContent template = notification.onto(call.template).with("Recv-Info", FLOOR_REQUEST_PACKAGE);
        listed().stream().filter(group -> !involves(group)).forEach(group -> invite(group, template));
    }

    void siteChanged(Site before) {
        List<GroupId> now = listed();
        List<GroupId> earlier =
                before.group(call.group).map(Group::constituents).orElse(List.of());
        LegContent template =
                call.currentPriority().onto(call.template.withoutLocation()).with("Recv-Info", FLOOR_REQUEST_PACKAGE);
        now.stream()
                .filter(group -> !earlier.contains(group) && !involves(group))
                .forEach(group -> invite(group, template));
        for (Constituent constituent : List.copyOf(byGroup.values())) {
            if (!now.contains(constituent.group) && involves(constituent.group)) {
                constituent.connection.release(LegContent.EMPTY);
                constituent.left(LegContent.EMPTY);
            }
        }
    }

    void releaseAll(LegContent releaseContent) {
        releaseLegs(releaseContent.with("Reason", CALL_OVER));
    }

    /**
     * Ends the call when one constituent is left, which then continues by itself. In a priority state the call lasts
     * until none is left, since others may still be invited.
     */
    void review() {
        if (byGroup.size() <= (call.urgency() == Urgency.NORMAL ? 1 : 0)) {
            releaseLegs(LegContent.EMPTY);
            call.release(LegContent.EMPTY);
        } else if (byGroup.values().stream().noneMatch(constituent -> constituent.awaited)) {
            call.media.ready();
        }
    }

    private void releaseLegs(LegContent releaseContent) {
        for (Constituent constituent : byGroup.values()) {
            constituent.timeout.cancel();
            constituent.connection.release(releaseContent);
        }
        byGroup.clear();
    }

    private List<GroupId> listed() {
        return call.definition().map(GroupDefinition::constituents).orElse(List.of());
    }

    private void invite(GroupId group, LegContent template) {
        NegotiationOutcome<MediaLeg> media = call.media.offer(Participant.NON_CONTROLLING);
        if (media.refusal().isEmpty()) {
            CallLeg.Pair pair = CallLeg.pair(context.loop());
            Constituent constituent =
                    new Constituent(group, new CallConnection(context.loop(), pair.inviting(), media.orElseThrow()));
            byGroup.put(group, constituent);
            constituent.connection.ringFor(GroupCallMembership.RINGING_TIMEOUT, constituent);
            constituent.await();
            LegContent content = template.with(
                            template.info().with(REQUEST_URI, group.uri()).with(CALLING_GROUP_ID, call.group))
                    .withOwn(media.orElseThrow().sdp());
            context.functions().controlling(group).invite(LegInvitation.from(call.identity, content), pair.invited());
        }
    }

    private final class Constituent implements CallConnection.Owner {
        private final GroupId group;
        private final CallConnection connection;
        private Optional<SessionLink> link = Optional.empty();
        private Timer timeout = Timer.NONE;

        /** Whether the floor waits for it. */
        private boolean awaited;

        Constituent(GroupId group, CallConnection connection) {
            this.group = group;
            this.connection = connection;
        }

        void await() {
            awaited = true;
            timeout.cancel();
            timeout = context.loop().after(FLOOR_TIMEOUT, this::stopWaiting);
        }

        void connect(Optional<Uri> identity, McpttInfo info) {
            SessionLink joined = new SessionLink(
                    group, identity.orElse(group.uri()), context.site().peerServing(group.uri()));
            link = Optional.of(joined);
            connection.storeIn(call.log().storeEntry().part());
            call.log().connected(call.log().caller());
            listeners.tell(listener -> listener.merged(call.session, joined));
            if (info.get(FLOOR_STATE).equals(Optional.of(McpttInfo.FLOOR_TAKEN))) {
                await();
            } else {
                stopWaiting();
            }
        }

        private void stopWaiting() {
            awaited = false;
            timeout.cancel();
            if (link.isPresent()) {
                connection.media().connect();
            }
            review();
        }

        @Override
        public void accepted(LegResponse acceptance) {
            connect(acceptance.session(), acceptance.content().info());
        }

        @Override
        public void informed(LegContent info) {
            info.body()
                    .part(FloorRequest.class)
                    .filter(talker -> link.isPresent())
                    .ifPresent(talker -> {
                        connection.media().connect(talker);
                        stopWaiting();
                    });
        }

        @Override
        public void modified(LegContent offer, Consumer<LegResponse> reply) {
            call.modified(connection, offer, reply);
        }

        @Override
        public void failed(SipResponse refusal) {
            left(LegContent.EMPTY);
        }

        @Override
        public void left(LegContent releaseContent) {
            timeout.cancel();
            byGroup.remove(group);
            link.ifPresent(was -> listeners.tell(listener -> listener.split(call.session, was)));
            review();
        }
    }
}
