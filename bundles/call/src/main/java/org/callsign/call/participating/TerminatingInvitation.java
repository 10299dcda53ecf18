package org.callsign.call.participating;

import static org.callsign.call.context.CallRefusedException.require;
import static org.callsign.codec.McpttInfo.CALLED_PARTY_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.MKFC_GKTPS;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.List;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.definition.GroupCallKind;
import org.callsign.call.definition.GroupCallKinds;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.leg.ParallelFork;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.PocSettings;
import org.callsign.codec.SessionType;
import org.callsign.ports.call.SessionLink;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.sip.SipResponse;
import org.callsign.site.Compatibility;
import org.callsign.site.Peer;

/**
 * An invitation on its last hop: it rings some of a user's clients, and bridges the first to answer (TS 24.379
 * 6.3.2.2).
 */
final class TerminatingInvitation implements ParallelFork.Owner<MediaAnchor>, ParticipatingBridge.Owner {
    private final CallContext context;
    private final GroupCallParticipation participation;
    private final LegInvitation invitation;
    private final CallLeg server;
    private final UserId user;
    private final Optional<GroupId> group;
    private final Uri identity;
    private final ParallelFork<MediaAnchor> fork = new ParallelFork<>(this);
    private boolean unconfirmed;

    TerminatingInvitation(
            CallContext context,
            GroupCallParticipation participation,
            LegInvitation invitation,
            CallLeg server,
            UserId user,
            Optional<GroupId> group) {
        this.context = context;
        this.participation = participation;
        this.invitation = invitation;
        this.server = server;
        this.user = user;
        this.group = group;
        identity = group.map(id -> participation
                        .mappings()
                        .show(new SessionLink(id, invitation.focus().orElseThrow(), invitation.peer()), user))
                .orElseGet(participation.mappings()::unmapped);
    }

    void ring(List<RegistrationBinding> clients) throws CallRefusedException {
        // A CANCEL has no body, so a peer's reason for it cannot have come with it.
        boolean firstToAnswer =
                isType(SessionType.FIRST_TO_ANSWER) && invitation.peer().isPresent();
        server.listen(releaseContent -> fork.cancelAll(firstToAnswer ? ParallelFork.NOT_SELECTED : releaseContent));
        for (RegistrationBinding client : clients) {
            try {
                ring(client);
            } catch (CallRefusedException noMedia) {
                require(!fork.isEmpty(), noMedia.response());
            }
        }
        if (unconfirmed) {
            server.progress(LegResponse.of(183)
                    .with(LegContent.EMPTY.with("P-Answer-State", "Unconfirmed"))
                    .from(identity));
        }
    }

    private void ring(RegistrationBinding client) throws CallRefusedException {
        Urgency urgency = PriorityRequest.ofInvitation(invitation.info()).urgency();
        MediaAnchor anchor = MediaAnchor.open(context, invitation.peer(), user, urgency);
        LegContent content;
        try {
            content = anchor.offer(Side.SERVER, adapted(withAnswerMode(client)));
        } catch (CallRefusedException noCodec) {
            anchor.close();
            throw noCodec;
        }
        CallLeg.Pair pair = CallLeg.pair(context.loop());
        fork.add(anchor, pair.inviting());
        anchor.endWithoutPorts(context.loop(), pair.inviting());
        context.functions().client(client).invite(LegInvitation.from(identity, content), pair.invited());
    }

    /** 6.3.2.2.5 and 6.3.2.2.6: what the inviter asks for, or else the client's own setting. */
    private LegContent withAnswerMode(RegistrationBinding client) {
        LegContent content = invitation.content().with(invitation.info().without(MKFC_GKTPS));
        boolean automatic = client.answerMode().equals(Optional.of(PocSettings.AnswerMode.AUTOMATIC));
        if (!usesAnswerMode()) {
            return content;
        }
        if (content.headers().text("Priv-Answer-Mode").isPresent()) {
            unconfirmed |= content.says("Priv-Answer-Mode", "Auto");
            return content.without("Answer-Mode");
        }
        unconfirmed |= automatic && !content.says("Answer-Mode", "Manual");
        return content.headers().text("Answer-Mode").isPresent()
                ? content
                : content.with("Answer-Mode", automatic ? "Auto" : "Manual");
    }

    /**
     * The MCOP SDK rings for a chat call unless it is told not to. It knows no first-to-answer call, and reads a private
     * call's caller and emergency only if the called party is named too.
     */
    private LegContent adapted(LegContent content) {
        if (context.compatibilityOf(user) != Compatibility.MCOP) {
            return content;
        }
        if (group.isEmpty()) {
            return content.with(
                    content.info().with(SESSION_TYPE, SessionType.PRIVATE).with(CALLED_PARTY_ID, user.uri()));
        }
        return usesAnswerMode() ? content : content.with("Answer-Mode", "Auto");
    }

    private boolean usesAnswerMode() {
        return invitation
                .info()
                .get(SESSION_TYPE)
                .flatMap(GroupCallKinds::of)
                .map(GroupCallKind::usesAnswerMode)
                .orElse(true);
    }

    private boolean isType(SessionType type) {
        return invitation.info().get(SESSION_TYPE).equals(Optional.of(type));
    }

    @Override
    public void progressed(LegResponse progress) {
        server.progress(progress.from(identity));
    }

    @Override
    public boolean selected(MediaAnchor anchor, CallLeg client, LegResponse acceptance) {
        LegContent content;
        try {
            content = anchor.answer(Side.CLIENT, acceptance.content());
        } catch (CallRefusedException unusable) {
            return false;
        }
        Optional<UserId> caller = invitation.info().get(CALLING_USER_ID).filter(any -> group.isEmpty());
        BridgeIdentity bridgeIdentity =
                new BridgeIdentity(user, group, caller, invitation.peer().map(Peer::controlling));
        ParticipatingBridge.join(participation, bridgeIdentity, client, server, anchor, this, PriorityGrant.ORDINARY)
                .store();
        group.ifPresent(id -> participation.entered(user, id));
        participation.mappings().store(identity);
        server.accept(acceptance
                .with(unconfirmed ? content.with("P-Answer-State", "Confirmed") : content)
                .from(identity));
        return true;
    }

    @Override
    public void dropped(MediaAnchor anchor) {
        anchor.close();
    }

    @Override
    public void failed(SipResponse best) {
        server.refuse(best);
    }

    @Override
    public Uri identity(LegResponse answer) {
        return identity;
    }

    @Override
    public void closed() {
        group.ifPresent(id -> participation.left(user, id));
    }
}
