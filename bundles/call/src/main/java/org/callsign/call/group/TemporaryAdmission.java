package org.callsign.call.group;

import static org.callsign.call.context.Refusal.present;
import static org.callsign.call.context.Refusal.require;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.REQUIRED;

import java.util.Optional;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.call.context.Procedure;
import org.callsign.call.context.Refusal;
import org.callsign.call.controlling.Connection;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Invitation;
import org.callsign.call.leg.Leg;
import org.callsign.call.priority.Grant;
import org.callsign.call.priority.Notice;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.ports.policy.Verdict;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;
import org.callsign.site.Group;
import org.callsign.site.Site;

/** An INVITE between a temporary group's controlling function and a constituent's, in either direction. */
record TemporaryAdmission(Groups groups, Invitation invitation, Leg leg) {
    /** @param sender the group whose function invites */
    void run(GroupId called, GroupId sender) {
        Procedure procedure = groups.context.answering(leg);
        procedure.run(() -> {
            Group document = check(called);
            if (!document.temporary()) {
                require(invitation.focus().isPresent(), 403, Warning.ISFOCUS_NOT_ASSIGNED);
                fromControlling(document, sender);
                return;
            }
            McpttInfo info = invitation.info();

            groups.context
                    .policies()
                    .ask(
                            () -> GroupAdmission.callQuestion(groups, GroupCall.typeOf(document, info), called, info),
                            procedure.await(verdict -> {
                                require(verdict != Verdict.DENY, Response.DENIED);
                                fromConstituent(check(called), sender);
                            }));
        });
    }

    private Group check(GroupId called) throws Refusal {
        groups.context.speechOffer(invitation.content(), groups.encodings(called));
        // A non-controlling function's INVITE has no Accept-Contact (TS 24.379 6.3.4.1.4).
        require(
                groups.document(called).filter(Group::temporary).isPresent()
                        || invitation.content().acceptsMcptt(),
                GroupChecks.NOT_MCPTT);
        Group document = present(groups.document(called), 404, Warning.NO_GROUP_DOCUMENT);
        require(document.temporary() || !document.settings().disabled(), 403, Warning.GROUP_DISABLED);
        require(!document.settings().preconfiguredGroupUseOnly(), 403, Warning.NO_CALL_ON_PRECONFIGURED_GROUP);
        return document;
    }

    /** TS 24.379 10.1.1.4.2. If the constituent is being invited, that invitation counts and this one does not. */
    private void fromConstituent(Group document, GroupId constituent) throws Refusal {
        require(
                document.constituents().contains(constituent),
                Response.refusal(403, "the calling group is no constituent"));
        Content content = invitation.content();
        Optional<GroupCall> running = groups.callOf(document.id());
        require(running.filter(call -> call.constituents.involves(constituent)).isEmpty(), Answer.GLARE.response());
        PriorityRequest asked = PriorityRequest.ofInvitation(content.info());
        Participant participant = Participant.NON_CONTROLLING
                .withUser(content.info().get(CALLING_USER_ID).orElseThrow())
                .withUrgency(asked.urgency());
        GroupCall call = running.isPresent() ? running.get() : new GroupCall(groups, document, content);
        Connection connection = call.constituents.admit(
                constituent,
                leg,
                running.isPresent()
                        ? present(call.media.answer(participant, content.sdp().orElseThrow()))
                        : call.firstLeg(participant, content));
        PriorityRequest granted = new Grant(asked, Optional.empty())
                .given(groups.priorities.states.of(document.id()))
                .request();
        if (running.isPresent()) {
            groups.priorities.applyInCall(call, granted, content, connection);
        } else {
            call.begin();
            call.inviteAbsent(groups.priorities.open(call, granted, content));
        }
        call.constituents.accept(constituent, invitation);
    }

    /** A peer's temporary group needs no entry here, but one that it has must agree. */
    private void fromControlling(Group document, GroupId temporary) throws Refusal {
        Site site = groups.context.site();
        require(
                site.group(temporary).map(Group::temporary).orElse(true)
                        && site.temporaryGroupOf(document.id())
                                .map(Group::id)
                                .orElse(temporary)
                                .equals(temporary),
                403,
                Warning.ISFOCUS_ALREADY_ASSIGNED);
        Content content = invitation.content();
        Optional<GroupCall> running = groups.callOf(document.id());
        if (running.isPresent()) {
            merge(running.get(), temporary);
            return;
        }
        // 10.1.1.5.2.2.
        groups.context.ownedAffiliations();
        GroupCall call = new GroupCall(groups, document, content);
        PriorityRequest state = PriorityRequest.ofInvitation(content.info());
        Participant controlling = Participant.CONTROLLING.withUrgency(state.urgency());
        Connection connection =
                call.upstream.invited(temporary, invitation, leg, () -> call.firstLeg(controlling, content));
        call.begin();
        Notice opening = Priorities.opening(call, state, content);
        call.urgency(opening.urgency());
        Uninvited uninvited =
                call.type() != CallType.CHAT || state.raises() ? call.inviteAbsent(opening) : Uninvited.NOBODY;
        if (call.type() == CallType.CHAT) {
            call.upstream.accept(call.success(), content);
            call.awaitMembers();
            return;
        }
        Setup setup = new Setup(
                call, connection, Optional.empty(), uninvited, success -> call.upstream.accept(success, content));
        if (setup.hasRequiredMembers()) {
            leg.progress(
                    Answer.of(183).with(McpttInfo.EMPTY.with(REQUIRED, true)).from(call.identity));
        }
        call.setup(Optional.of(setup));
    }

    /** 10.1.1.5.2.3. */
    private void merge(GroupCall call, GroupId temporary) throws Refusal {
        if (!call.upstream.isCalling(temporary)) {
            require(call.urgency() != Urgency.EMERGENCY, 403, Warning.CONSTITUENT_IN_EMERGENCY);
            require(!call.upstream.engaged(), 403, Warning.ISFOCUS_ALREADY_ASSIGNED);
        }
        RemoteSdp offer = invitation.content().sdp().orElseThrow();
        call.upstream.invited(
                temporary, invitation, leg, () -> present(call.media.answer(Participant.CONTROLLING, offer)));
        call.upstream.accept(call.success(), invitation.content());
    }
}
