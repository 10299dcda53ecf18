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
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.controlling.CallConnection;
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
    private static final Duration FLOOR_PATIENCE = Duration.ofSeconds(3);

    private final GroupCall call;
    private final CallContext context;
    private final Map<GroupId, Constituent> byGroup = new LinkedHashMap<>();

    ConstituentGroupLegs(GroupCall call) {
        this.call = call;
        context = call.context;
    }

    static boolean endsTheCall(LegContent farewell) {
        return farewell.headers().lines("Reason").stream().anyMatch(reason -> reason.contains("call over"));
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

    /** The participants of those that run on this server. */
    List<UserId> usersHere() {
        return links().stream()
                .flatMap(link -> call.groups.callOf(link.group()).stream())
                .flatMap(local -> local.connected().stream())
                .distinct()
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
        constituent.connection.keepIn(call.log().kept().part());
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
        LegContent content = call.standing().content().with(Headers.NONE.plus("Recv-Info", FLOOR_REQUEST_PACKAGE));
        constituent.connection.confirm(call.success().with(content), PriorityGrant.ORDINARY);
        constituent.connect(invitation.focus(), invitation.info());
    }

    void inviteAbsent(PriorityNotification priorityNotification) {
        LegContent basis = priorityNotification.onto(call.basis).with("Recv-Info", FLOOR_REQUEST_PACKAGE);
        listed().stream().filter(group -> !involves(group)).forEach(group -> invite(group, basis));
    }

    void siteChanged(Site before) {
        List<GroupId> now = listed();
        List<GroupId> earlier =
                before.group(call.group).map(Group::constituents).orElse(List.of());
        LegContent basis = call.standing().onto(call.basis.withoutLocation()).with("Recv-Info", FLOOR_REQUEST_PACKAGE);
        now.stream()
                .filter(group -> !earlier.contains(group) && !involves(group))
                .forEach(group -> invite(group, basis));
        for (Constituent constituent : List.copyOf(byGroup.values())) {
            if (!now.contains(constituent.group) && involves(constituent.group)) {
                constituent.connection.release(LegContent.EMPTY);
                constituent.left(LegContent.EMPTY);
            }
        }
    }

    void releaseAll(LegContent farewell) {
        dissolve(farewell.with("Reason", CALL_OVER));
    }

    /** One constituent alone goes on by itself, except in a priority state, which others may yet be called into. */
    void review() {
        if (byGroup.size() <= (call.urgency() == Urgency.NORMAL ? 1 : 0)) {
            dissolve(LegContent.EMPTY);
            call.release(LegContent.EMPTY);
        } else if (byGroup.values().stream().noneMatch(constituent -> constituent.awaited)) {
            call.media.ready();
        }
    }

    private void dissolve(LegContent farewell) {
        for (Constituent constituent : byGroup.values()) {
            constituent.patience.cancel();
            constituent.connection.release(farewell);
        }
        byGroup.clear();
    }

    private List<GroupId> listed() {
        return call.groups.document(call.group).map(Group::constituents).orElse(List.of());
    }

    private void invite(GroupId group, LegContent basis) {
        NegotiationOutcome<MediaLeg> media = call.media.offer(Participant.NON_CONTROLLING);
        if (media.refusal().isEmpty()) {
            CallLeg.Pair pair = CallLeg.pair(context.loop());
            Constituent constituent =
                    new Constituent(group, new CallConnection(context.loop(), pair.inviting(), media.orElseThrow()));
            byGroup.put(group, constituent);
            constituent.connection.ringFor(GroupCallMembership.RINGING, constituent);
            constituent.await();
            LegContent content = basis.with(
                            basis.info().with(REQUEST_URI, group.uri()).with(CALLING_GROUP_ID, call.group))
                    .withOwn(media.orElseThrow().sdp());
            context.routes().controlling(group).invite(LegInvitation.from(call.identity, content), pair.invited());
        }
    }

    private final class Constituent implements CallConnection.Owner {
        private final GroupId group;
        private final CallConnection connection;
        private Optional<SessionLink> link = Optional.empty();
        private Timer patience = Timer.NONE;

        /** Whether the floor waits for it. */
        private boolean awaited;

        Constituent(GroupId group, CallConnection connection) {
            this.group = group;
            this.connection = connection;
        }

        void await() {
            awaited = true;
            patience.cancel();
            patience = context.loop().after(FLOOR_PATIENCE, this::settle);
        }

        void connect(Optional<Uri> identity, McpttInfo info) {
            SessionLink joined = new SessionLink(
                    group, identity.orElse(group.uri()), context.site().peerServing(group.uri()));
            link = Optional.of(joined);
            connection.keepIn(call.log().kept().part());
            call.log().connected(call.log().caller());
            call.groups.tell(listener -> listener.merged(call.session, joined));
            if (info.get(FLOOR_STATE).equals(Optional.of(McpttInfo.FLOOR_TAKEN))) {
                await();
            } else {
                settle();
            }
        }

        private void settle() {
            awaited = false;
            patience.cancel();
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
                        settle();
                    });
        }

        @Override
        public void modified(LegContent offer, Consumer<LegResponse> reply) {
            new GroupUpgrade(call, connection, offer, reply).run();
        }

        @Override
        public void failed(SipResponse refusal) {
            left(LegContent.EMPTY);
        }

        @Override
        public void left(LegContent farewell) {
            patience.cancel();
            byGroup.remove(group);
            link.ifPresent(was -> call.groups.tell(listener -> listener.split(call.session, was)));
            review();
        }
    }
}
