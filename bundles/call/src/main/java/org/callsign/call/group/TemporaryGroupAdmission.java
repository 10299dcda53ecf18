package org.callsign.call.group;

import static org.callsign.call.context.CallRefusedException.present;
import static org.callsign.call.context.CallRefusedException.require;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.REQUIRED;

import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.call.context.CallProcedure;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.controlling.CallConnection;
import org.callsign.call.definition.GroupDefinition;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityNotification;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.ports.policy.Verdict;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;
import org.callsign.site.Group;
import org.callsign.site.Site;

/** An INVITE between a temporary group's controlling function and a constituent's, in either direction. */
record TemporaryGroupAdmission(GroupCalls groups, LegInvitation invitation, CallLeg leg) {
    /** @param sender the group whose function invites */
    void run(GroupId called, GroupId sender) {
        CallProcedure procedure = groups.context.answering(leg);
        procedure.run(() -> {
            GroupDefinition definition = check(called);
            if (!definition.temporary()) {
                require(invitation.focus().isPresent(), 403, McpttWarning.ISFOCUS_NOT_ASSIGNED);
                fromControlling(definition, sender);
                return;
            }
            McpttInfo info = invitation.info();

            groups.context
                    .policies()
                    .ask(
                            () -> GroupAdmission.callQuestion(
                                    groups, definition.kindBegunBy(info).type(), called, info),
                            procedure.await(verdict -> {
                                require(verdict != Verdict.DENY, SipResponse.DENIED);
                                fromConstituent(check(called), sender);
                            }));
        });
    }

    private GroupDefinition check(GroupId called) throws CallRefusedException {
        groups.context.speechOffer(invitation.content(), groups.owned.encodings(called));
        // A non-controlling function's INVITE has no Accept-Contact (TS 24.379 6.3.4.1.4).
        require(
                groups.owned
                                .definition(called)
                                .filter(GroupDefinition::temporary)
                                .isPresent()
                        || invitation.content().acceptsMcptt(),
                GroupChecks.NOT_MCPTT);
        GroupDefinition definition = present(groups.owned.definition(called), 404, McpttWarning.NO_GROUP_DOCUMENT);
        require(!definition.disabled(), 403, McpttWarning.GROUP_DISABLED);
        require(!definition.settings().preconfiguredGroupUseOnly(), 403, McpttWarning.NO_CALL_ON_PRECONFIGURED_GROUP);
        return definition;
    }

    /** TS 24.379 10.1.1.4.2. If the constituent is being invited, that invitation counts and this one does not. */
    private void fromConstituent(GroupDefinition definition, GroupId constituent) throws CallRefusedException {
        require(
                definition.constituents().contains(constituent),
                SipResponse.refusal(403, "the calling group is no constituent"));
        LegContent content = invitation.content();
        Optional<GroupCall> running = groups.callOf(definition.id());
        require(
                running.filter(call -> call.constituents.involves(constituent)).isEmpty(),
                LegResponse.GLARE.response());
        PriorityRequest asked = PriorityRequest.ofInvitation(content.info());
        Participant participant = Participant.NON_CONTROLLING
                .withUser(content.info().get(CALLING_USER_ID).orElseThrow())
                .withUrgency(asked.urgency());
        GroupCall call = running.isPresent() ? running.get() : new GroupCall(groups, definition, content);
        CallConnection connection = call.constituents.admit(
                constituent,
                leg,
                running.isPresent()
                        ? present(call.media.answer(participant, content.sdp().orElseThrow()))
                        : call.firstLeg(participant, content));
        PriorityRequest granted = new PriorityGrant(asked, Optional.empty())
                .given(groups.priorities.states.of(definition.id()))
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
    private void fromControlling(GroupDefinition definition, GroupId temporary) throws CallRefusedException {
        Site site = groups.context.site();
        require(
                site.group(temporary).map(Group::temporary).orElse(true)
                        && site.temporaryGroupOf(definition.id())
                                .map(Group::id)
                                .orElse(temporary)
                                .equals(temporary),
                403,
                McpttWarning.ISFOCUS_ALREADY_ASSIGNED);
        LegContent content = invitation.content();
        Optional<GroupCall> running = groups.callOf(definition.id());
        if (running.isPresent()) {
            merge(running.get(), temporary);
            return;
        }
        // 10.1.1.5.2.2.
        groups.context.ownedAffiliations();
        GroupCall call = new GroupCall(groups, definition, content);
        PriorityRequest state = PriorityRequest.ofInvitation(content.info());
        Participant controlling = Participant.CONTROLLING.withUrgency(state.urgency());
        CallConnection connection =
                call.temporaryGroupLeg.invited(temporary, invitation, leg, () -> call.firstLeg(controlling, content));
        call.begin();
        PriorityNotification initial = GroupPriorityChanges.initialNotification(call, state, content);
        call.urgency(initial.urgency());
        UninvitedMembers uninvited =
                call.kind.invitesAtStart(state) ? call.inviteAbsent(initial) : UninvitedMembers.NOBODY;
        if (!call.kind.awaitsMembers()) {
            call.temporaryGroupLeg.accept(call.success(), content);
            call.startHangTimer();
            return;
        }
        PrearrangedCallSetup setup = new PrearrangedCallSetup(
                call,
                connection,
                Optional.empty(),
                uninvited,
                success -> call.temporaryGroupLeg.accept(success, content));
        if (setup.hasRequiredMembers()) {
            leg.progress(LegResponse.of(183)
                    .with(McpttInfo.EMPTY.with(REQUIRED, true))
                    .from(call.identity));
        }
        call.setup(Optional.of(setup));
    }

    /** 10.1.1.5.2.3. */
    private void merge(GroupCall call, GroupId temporary) throws CallRefusedException {
        if (!call.temporaryGroupLeg.isCalling(temporary)) {
            require(call.urgency() != Urgency.EMERGENCY, 403, McpttWarning.CONSTITUENT_IN_EMERGENCY);
            require(!call.temporaryGroupLeg.exists(), 403, McpttWarning.ISFOCUS_ALREADY_ASSIGNED);
        }
        RemoteSdp offer = invitation.content().sdp().orElseThrow();
        call.temporaryGroupLeg.invited(
                temporary, invitation, leg, () -> present(call.media.answer(Participant.CONTROLLING, offer)));
        call.temporaryGroupLeg.accept(call.success(), invitation.content());
    }
}
