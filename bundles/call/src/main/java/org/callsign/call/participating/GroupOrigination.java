package org.callsign.call.participating;

import static org.callsign.call.context.CallRefusedException.present;
import static org.callsign.call.context.CallRefusedException.require;
import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CLIENT_ID;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.util.List;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallProcedure;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.definition.GroupCallKind;
import org.callsign.call.definition.GroupCallKinds;
import org.callsign.call.definition.GroupDefinition;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.priority.PriorityPermissions;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.call.SessionLink;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.sip.McpttWarning;
import org.callsign.site.Peer;
import org.callsign.site.Site;
import org.callsign.site.User;

/** A client starts, joins or rejoins a group call, at its participating function (TS 24.379 10.1.1.3, 10.1.2.3). */
final class GroupOrigination implements ParticipatingBridge.Owner {
    private final CallContext context;
    private final GroupCallParticipation participation;
    private final UserId user;
    private final LegContent request;
    private final Optional<SessionLink> rejoined;

    /** The group whose function takes the request: the constituent, if a temporary group is called. */
    private final GroupId group;

    private final Optional<Peer> peer;
    private final BridgeIdentity bridgeIdentity;
    private final CallImplicitAffiliation affiliation;

    GroupOrigination(
            CallContext context,
            GroupCallParticipation participation,
            UserId user,
            LegContent request,
            Optional<SessionLink> rejoined)
            throws CallRefusedException {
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
                McpttWarning.NO_CONTROLLING_FUNCTION);
        peer = context.site().peerServing(group.uri());
        bridgeIdentity = BridgeIdentity.inGroup(user, group, peer);
        affiliation = new CallImplicitAffiliation(context, user, info.get(CLIENT_ID), group);
    }

    void run(CallProcedure procedure, User profile, CallLeg client) throws CallRefusedException {
        Site site = context.site();
        GroupCallKind askedKind = GroupCallKinds.askedBy(request.info());
        Optional<GroupDefinition> definition = GroupDefinition.inSite(site, group);
        // Nothing further on checks the session-type of a rejoin, or of a call through a constituent.
        definition.map(GroupDefinition::kind).orElse(askedKind).checkProfile(profile::may);
        // Only the owner of a group that is not known here can say which other codecs it takes.
        if (definition.isPresent() || peer.isEmpty()) {
            context.speechOffer(
                    request,
                    definition
                            .map(known -> known.settings().preferredVoiceEncodings())
                            .orElse(List.of()));
        }
        require(
                participation.callsBesides(user, group) < profile.maxSimultaneousCalls(),
                486,
                McpttWarning.TOO_MANY_GROUP_CALLS);

        PriorityRequest asked = PriorityRequest.ofInvitation(request.info());
        OriginatingChecks.Passed passed = bridgeIdentity
                .originatingChecks(context)
                .pass(request.without("Answer-Mode").without("Priv-Answer-Mode"), asked);
        participation.entered(user, group);
        procedure.onFailure(this::closed);

        PriorityPermissions permissions = PriorityPermissions.inGroup(site, user, group);
        boolean urgent = asked.raises()
                && (asked.urgency() == Urgency.EMERGENCY ? permissions.emergency() : permissions.peril());
        CallProcedure.Step forward = () -> forward(procedure, client, passed, asked.urgency());
        if (askedKind.affiliatesImplicitly() || urgent) {
            affiliation.begin(procedure, asked.urgency() == Urgency.EMERGENCY, forward);
        } else {
            forward.run();
        }
    }

    private void forward(CallProcedure procedure, CallLeg client, OriginatingChecks.Passed passed, Urgency urgency)
            throws CallRefusedException {
        CallFunction controlling = OriginatingFunction.controlling(context, group);
        MediaAnchor anchor = MediaAnchor.open(context, peer, user, urgency);
        procedure.onFailure(anchor::close);
        LegContent forwarded = anchor.offer(Side.CLIENT, passed.content());
        CallLeg.Pair pair = CallLeg.pair(context.loop());
        ParticipatingBridge.join(participation, bridgeIdentity, client, pair.inviting(), anchor, this, passed.grant());
        controlling.invite(
                new LegInvitation(forwarded, Optional.empty(), rejoined.map(SessionLink::identity), Optional.empty()),
                pair.invited());
    }

    @Override
    public Uri identity(LegResponse answer) {
        SessionIdentityMappings mappings = participation.mappings();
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
