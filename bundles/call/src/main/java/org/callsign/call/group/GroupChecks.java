package org.callsign.call.group;

import static org.callsign.call.context.CallRefusedException.present;
import static org.callsign.call.context.CallRefusedException.require;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityPermissions;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.call.priority.ResourcePriorities;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;
import org.callsign.site.Group;
import org.callsign.site.GroupMember;
import org.callsign.site.GroupPermission;
import org.callsign.site.Site;

/** The ordered checks of a user's INVITE at the controlling or non-controlling function. They change nothing. */
record GroupChecks(GroupCalls groups, JoinRequest joinRequest) {
    static final SipResponse NOT_MCPTT = SipResponse.refusal(403, "Accept-Contact does not ask for MCPTT");

    /** @param unaffiliated whether the client has yet to be affiliated implicitly */
    record Passed(Group document, PriorityGrant grant, boolean unaffiliated) {}

    Passed run() throws CallRefusedException {
        if (joinRequest.rejoins()) {
            return rejoin();
        }
        if (joinRequest.temporaryGroup().isPresent()) {
            return throughConstituent();
        }
        return joinRequest.asksForChat() ? chat() : prearranged();
    }

    /** TS 24.379 10.1.1.4.2. */
    private Passed prearranged() throws CallRefusedException {
        media();
        require(joinRequest.content().acceptsMcptt(), NOT_MCPTT);
        PriorityRequest.validate(joinRequest.invitation().info());
        Group document = calledGroup();
        PriorityGrant grant = priority(document);
        boolean unaffiliated = unaffiliated(document);
        if (running()) {
            require(allows(document, GroupPermission.JOIN_HANDLING), 403, McpttWarning.MAY_NOT_JOIN);
        } else {
            require(allows(document, GroupPermission.INITIATE_CONFERENCE), 403, McpttWarning.MAY_NOT_INITIATE);
            require(enoughAreAffiliated(document), 480, McpttWarning.ABANDONED_FOR_REQUIRED_MEMBERS);
        }
        return new Passed(document, grant, unaffiliated);
    }

    /** 10.1.2.4.1.1. */
    private Passed chat() throws CallRefusedException {
        require(joinRequest.content().acceptsMcptt(), NOT_MCPTT);
        require(
                joinRequest.invitation().focus().isEmpty(),
                SipResponse.refusal(403, "a focus cannot join a chat call"));
        PriorityRequest.validate(joinRequest.invitation().info());
        Group document = calledGroup();
        boolean unaffiliated = unaffiliated(document);
        PriorityGrant grant = priority(document);
        media();
        return new Passed(document, grant, unaffiliated);
    }

    /** 10.1.1.4.5.1. */
    private Passed rejoin() throws CallRefusedException {
        require(joinRequest.invitation().rejoins().flatMap(groups::callWith).isPresent(), SipResponse.of(404));
        media();
        require(joinRequest.content().acceptsMcptt(), NOT_MCPTT);
        PriorityRequest.validate(joinRequest.invitation().info());
        Group document = present(groups.document(joinRequest.group()), 404, McpttWarning.NO_GROUP_DOCUMENT);
        require(
                !document.temporary() && allows(document, GroupPermission.JOIN_HANDLING),
                403,
                McpttWarning.MAY_NOT_JOIN);
        PriorityGrant grant = priority(document);
        return new Passed(document, grant, unaffiliated(document));
    }

    /** 10.1.1.5.5 and 10.1.2.5.1.8. */
    private Passed throughConstituent() throws CallRefusedException {
        media();
        require(joinRequest.content().acceptsMcptt(), NOT_MCPTT);
        PriorityRequest.validate(joinRequest.invitation().info());
        Group document = present(groups.document(joinRequest.group()), 404, McpttWarning.NO_GROUP_DOCUMENT);
        Optional<GroupId> partOf = groups.temporaryGroupOf(document.id());
        require(partOf.isPresent(), SipResponse.refusal(403, "the associated group is not regrouped"));
        require(partOf.equals(joinRequest.temporaryGroup()), 403, McpttWarning.REGROUPED);
        require(!document.settings().disabled(), 403, McpttWarning.GROUP_DISABLED);
        require(!document.settings().preconfiguredGroupUseOnly(), 403, McpttWarning.NO_CALL_ON_PRECONFIGURED_GROUP);
        if (document.type() == Group.Type.CHAT) {
            require(allows(document, GroupPermission.JOIN_HANDLING), 403, McpttWarning.MAY_NOT_JOIN_CHAT_GROUP);
        } else if (running()) {
            require(allows(document, GroupPermission.JOIN_HANDLING), 403, McpttWarning.MAY_NOT_JOIN);
        } else {
            require(allows(document, GroupPermission.INITIATE_CONFERENCE), 403, McpttWarning.MAY_NOT_INITIATE);
        }
        PriorityGrant grant = priority(document);
        return new Passed(document, grant, unaffiliated(document));
    }

    /** 6.3.5.2. */
    private Group calledGroup() throws CallRefusedException {
        Group document = present(groups.document(joinRequest.group()), 404, McpttWarning.NO_GROUP_DOCUMENT);
        require(!document.temporary(), SipResponse.refusal(403, "a temporary group is called through a constituent"));
        require(groups.context.site().temporaryGroupOf(document.id()).isEmpty(), 403, McpttWarning.REGROUPED);
        require(!document.settings().disabled(), 403, McpttWarning.GROUP_DISABLED);
        require(document.member(joinRequest.user()).isPresent(), 403, McpttWarning.NOT_A_MEMBER);
        boolean chat = document.type() == Group.Type.CHAT;
        require(
                chat == joinRequest.asksForChat(),
                404,
                chat ? McpttWarning.IS_CHAT_GROUP : McpttWarning.IS_PREARRANGED_GROUP);
        require(!document.settings().preconfiguredGroupUseOnly(), 403, McpttWarning.NO_CALL_ON_PRECONFIGURED_GROUP);
        return document;
    }

    private void media() throws CallRefusedException {
        groups.context.speechOffer(joinRequest.content(), groups.encodings(joinRequest.group()));
    }

    private PriorityGrant priority(Group document) throws CallRefusedException {
        Site site = groups.context.site();
        Urgency current =
                groups.callOf(document.id()).map(GroupCall::urgency).orElse(groups.priorities.states.of(document.id()));
        PriorityGrant grant =
                joinRequest.priority().authorise(PriorityPermissions.inGroup(site, joinRequest.user(), document));
        ResourcePriorities.check(joinRequest.content(), site, grant.request().urgency(), current);
        return grant.given(current);
    }

    /** A chat call or a priority call affiliates a member who is not. */
    private boolean unaffiliated(Group document) throws CallRefusedException {
        Set<ClientId> clients = groups.context.ownedAffiliations().clients(document.id(), joinRequest.user());
        if (joinRequest.client().map(clients::contains).orElse(!clients.isEmpty())) {
            return false;
        }
        boolean implicit =
                document.type() == Group.Type.CHAT || joinRequest.priority().raises();
        require(implicit && joinRequest.client().isPresent(), 403, McpttWarning.NOT_AFFILIATED);
        return true;
    }

    private boolean enoughAreAffiliated(Group document) {
        Set<UserId> affiliated = new HashSet<>(groups.affiliated(document.id()));
        affiliated.add(joinRequest.user());
        return affiliated.size() >= document.settings().minimumNumberOfAffiliatedMembers()
                && document.members().stream()
                        .filter(GroupMember::affiliationRequired)
                        .map(GroupMember::id)
                        .allMatch(affiliated::contains);
    }

    private boolean allows(Group document, GroupPermission permission) {
        return document.member(joinRequest.user()).isPresent() && document.allows(joinRequest.user(), permission);
    }

    private boolean running() {
        return groups.callOf(joinRequest.group()).isPresent();
    }
}
