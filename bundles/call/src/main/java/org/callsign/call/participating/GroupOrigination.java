package org.callsign.call.participating;

import static org.callsign.call.context.Refusal.present;
import static org.callsign.call.context.Refusal.require;
import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CLIENT_ID;
import static org.callsign.codec.McpttInfo.REQUEST_URI;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.List;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.Context;
import org.callsign.call.context.Procedure;
import org.callsign.call.context.Refusal;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Invitation;
import org.callsign.call.leg.Leg;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.call.priority.Rights;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.ports.call.SessionLink;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.sip.Warning;
import org.callsign.site.Group;
import org.callsign.site.Peer;
import org.callsign.site.Site;
import org.callsign.site.User;
import org.callsign.site.UserPermission;

/** A client starts, joins or rejoins a group call, at its participating function (TS 24.379 10.1.1.3, 10.1.2.3). */
final class GroupOrigination implements Bridge.Owner {
    private final Context context;
    private final Participation participation;
    private final UserId user;
    private final Content request;
    private final Optional<SessionLink> rejoined;

    /** The group whose function takes the request: the constituent, if a temporary group is called. */
    private final GroupId group;

    private final Optional<Peer> peer;
    private final Seat seat;
    private final ImplicitAffiliation affiliation;

    GroupOrigination(
            Context context, Participation participation, UserId user, Content request, Optional<SessionLink> rejoined)
            throws Refusal {
        this.context = context;
        this.participation = participation;
        this.user = user;
        this.request = request;
        this.rejoined = rejoined;
        McpttInfo info = request.info();
        group = present(
                rejoined.map(SessionLink::group)
                        .or(() -> info.get(ASSOCIATED_GROUP_ID))
                        .or(() -> info.get(REQUEST_URI).map(GroupId::new)),
                404,
                Warning.NO_CONTROLLING_FUNCTION);
        peer = context.site().peerServing(group.uri());
        seat = Seat.inGroup(user, group, peer);
        affiliation = new ImplicitAffiliation(context, user, info.get(CLIENT_ID), group);
    }

    void run(Procedure procedure, User profile, Leg client) throws Refusal {
        Site site = context.site();
        boolean chat = request.info().get(SESSION_TYPE).orElseThrow() == SessionType.CHAT;
        // Nothing further on checks the session-type of a rejoin, or of a call through a constituent.
        if (site.group(group).map(known -> known.type() == Group.Type.CHAT).orElse(chat)) {
            require(profile.may(UserPermission.CHAT_GROUP_CALL), 403, Warning.MAY_NOT_MAKE_CHAT_CALLS);
        } else {
            require(profile.may(UserPermission.PREARRANGED_GROUP_CALL), 403, Warning.MAY_NOT_MAKE_PREARRANGED_CALLS);
        }
        // Only the owner of a group that is not known here can say which other codecs it takes.
        if (site.group(group).isPresent() || peer.isEmpty()) {
            context.speechOffer(
                    request,
                    site.group(group)
                            .map(known -> known.settings().preferredVoiceEncodings())
                            .orElse(List.of()));
        }
        require(
                participation.callsBesides(user, group) < profile.maxSimultaneousCalls(),
                486,
                Warning.TOO_MANY_GROUP_CALLS);

        PriorityRequest asked = PriorityRequest.ofInvitation(request.info());
        Screen.Passed passed =
                seat.screen(context).pass(request.without("Answer-Mode").without("Priv-Answer-Mode"), asked);
        participation.entered(user, group);
        procedure.onFailure(this::closed);

        Rights rights = Rights.inGroup(site, user, group);
        boolean urgent = asked.raises() && (asked.urgency() == Urgency.EMERGENCY ? rights.emergency() : rights.peril());
        Procedure.Step forward = () -> forward(procedure, client, passed, asked.urgency());
        if (chat || urgent) {
            affiliation.begin(procedure, asked.urgency() == Urgency.EMERGENCY, forward);
        } else {
            forward.run();
        }
    }

    private void forward(Procedure procedure, Leg client, Screen.Passed passed, Urgency urgency) throws Refusal {
        CallFunction controlling = Originating.controlling(context, group);
        Anchor anchor = Anchor.open(context, peer, user, urgency);
        procedure.onFailure(anchor::close);
        Content onward = anchor.offer(Side.CLIENT, passed.content());
        Leg.Pair pair = Leg.pair(context.loop());
        Bridge.join(participation, seat, client, pair.inviting(), anchor, this, passed.grant());
        controlling.invite(
                new Invitation(onward, Optional.empty(), rejoined.map(SessionLink::identity), Optional.empty()),
                pair.invited());
    }

    @Override
    public Uri identity(Answer answer) {
        SessionMappings mappings = participation.mappings();
        Uri shown = answer.session()
                .map(theirs -> mappings.show(new SessionLink(group, theirs, peer), user))
                .orElseGet(mappings::unmapped);
        mappings.store(shown);
        return shown;
    }

    @Override
    public void established() {
        affiliation.settle(true);
    }

    @Override
    public void closed() {
        affiliation.settle(false);
        participation.left(user, group);
    }
}
