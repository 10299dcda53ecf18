package org.callsign.call.participating;

import static org.callsign.call.context.Refusal.require;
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
import org.callsign.call.context.Context;
import org.callsign.call.context.Refusal;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Invitation;
import org.callsign.call.leg.Leg;
import org.callsign.call.leg.Race;
import org.callsign.call.priority.Grant;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.PocSettings;
import org.callsign.codec.SessionType;
import org.callsign.ports.call.SessionLink;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.ports.registration.Binding;
import org.callsign.sip.Response;
import org.callsign.site.Compatibility;
import org.callsign.site.Peer;

/** An invitation on its last hop: it rings some of a user's clients, and bridges the first to answer (TS 24.379 6.3.2.2). */
final class Delivery implements Race.Owner<Anchor>, Bridge.Owner {
    private final Context context;
    private final Participation participation;
    private final Invitation invitation;
    private final Leg server;
    private final UserId user;
    private final Optional<GroupId> group;
    private final Uri identity;
    private final Race<Anchor> race = new Race<>(this);
    private boolean unconfirmed;

    Delivery(
            Context context,
            Participation participation,
            Invitation invitation,
            Leg server,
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

    void ring(List<Binding> clients) throws Refusal {
        // A CANCEL has no body, so a peer's reason for it cannot have come with it.
        boolean firstToAnswer =
                isType(SessionType.FIRST_TO_ANSWER) && invitation.peer().isPresent();
        server.listen(farewell -> race.callOff(firstToAnswer ? Race.NOT_SELECTED : farewell));
        for (Binding client : clients) {
            try {
                ring(client);
            } catch (Refusal noMedia) {
                require(!race.isEmpty(), noMedia.response());
            }
        }
        if (unconfirmed) {
            server.progress(Answer.of(183)
                    .with(Content.EMPTY.with("P-Answer-State", "Unconfirmed"))
                    .from(identity));
        }
    }

    private void ring(Binding client) throws Refusal {
        Urgency urgency = PriorityRequest.ofInvitation(invitation.info()).urgency();
        Anchor anchor = Anchor.open(context, invitation.peer(), user, urgency);
        Content content;
        try {
            content = anchor.offer(Side.SERVER, adapted(withAnswerMode(client)));
        } catch (Refusal noCodec) {
            anchor.close();
            throw noCodec;
        }
        Leg.Pair pair = Leg.pair(context.loop());
        race.enter(anchor, pair.inviting());
        anchor.endWithoutPorts(context.loop(), pair.inviting());
        context.routes().client(client).invite(Invitation.from(identity, content), pair.invited());
    }

    /** 6.3.2.2.5 and 6.3.2.2.6: what the inviter asks for, or else the client's own setting. */
    private Content withAnswerMode(Binding client) {
        Content content = invitation.content().with(invitation.info().without(MKFC_GKTPS));
        boolean automatic = client.answerMode().equals(Optional.of(PocSettings.AnswerMode.AUTOMATIC));
        if (isType(SessionType.CHAT)) {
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
    private Content adapted(Content content) {
        if (context.compatibilityOf(user) != Compatibility.MCOP) {
            return content;
        }
        if (group.isEmpty()) {
            return content.with(
                    content.info().with(SESSION_TYPE, SessionType.PRIVATE).with(CALLED_PARTY_ID, user.uri()));
        }
        return isType(SessionType.CHAT) ? content.with("Answer-Mode", "Auto") : content;
    }

    private boolean isType(SessionType type) {
        return invitation.info().get(SESSION_TYPE).equals(Optional.of(type));
    }

    @Override
    public void progressed(Answer progress) {
        server.progress(progress.from(identity));
    }

    @Override
    public boolean won(Anchor anchor, Leg client, Answer acceptance) {
        Content content;
        try {
            content = anchor.answer(Side.CLIENT, acceptance.content());
        } catch (Refusal unusable) {
            return false;
        }
        Optional<UserId> caller = invitation.info().get(CALLING_USER_ID).filter(any -> group.isEmpty());
        Seat seat = new Seat(user, group, caller, invitation.peer().map(Peer::controlling));
        Bridge.join(participation, seat, client, server, anchor, this, Grant.ORDINARY)
                .keep();
        group.ifPresent(id -> participation.entered(user, id));
        participation.mappings().store(identity);
        server.accept(acceptance
                .with(unconfirmed ? content.with("P-Answer-State", "Confirmed") : content)
                .from(identity));
        return true;
    }

    @Override
    public void lost(Anchor anchor) {
        anchor.close();
    }

    @Override
    public void failed(Response best) {
        server.refuse(best);
    }

    @Override
    public Uri identity(Answer answer) {
        return identity;
    }

    @Override
    public void closed() {
        group.ifPresent(id -> participation.left(user, id));
    }
}
