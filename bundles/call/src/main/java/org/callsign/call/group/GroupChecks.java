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
import org.callsign.call.definition.GroupDefinition;
import org.callsign.call.definition.GroupInviteChecks;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.call.priority.ResourcePriorities;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;
import org.callsign.site.GroupPermission;
import org.callsign.site.Site;

/** The ordered checks of a user's INVITE at the controlling or non-controlling function. They change nothing. */
record GroupChecks(GroupCalls groups, JoinRequest joinRequest) implements GroupInviteChecks {
    static final SipResponse NOT_MCPTT = SipResponse.refusal(403, "Accept-Contact does not ask for MCPTT");

    Passed run() throws CallRefusedException {
        if (joinRequest.rejoins()) {
            return rejoin();
        }
        if (joinRequest.temporaryGroup().isPresent()) {
            return throughConstituent();
        }
        return joinRequest.askedKind().checkInvite(this);
    }

    /** TS 24.379 10.1.1.4.5.1. */
    private Passed rejoin() throws CallRefusedException {
        require(joinRequest.invitation().rejoins().flatMap(groups::callWith).isPresent(), SipResponse.of(404));
        media();
        acceptContact();
        indicators();
        GroupDefinition definition =
                present(groups.owned.definition(joinRequest.group()), 404, McpttWarning.NO_GROUP_DOCUMENT);
        require(
                !definition.temporary() && definition.allowsMember(joinRequest.user(), GroupPermission.JOIN_HANDLING),
                403,
                McpttWarning.MAY_NOT_JOIN);
        PriorityGrant grant = priority(definition);
        return new Passed(definition, grant, unaffiliated(definition));
    }

    /** 10.1.1.5.5 and 10.1.2.5.1.8. */
    private Passed throughConstituent() throws CallRefusedException {
        media();
        acceptContact();
        indicators();
        GroupDefinition definition =
                present(groups.owned.definition(joinRequest.group()), 404, McpttWarning.NO_GROUP_DOCUMENT);
        Optional<GroupId> partOf = groups.temporaryGroupOf(definition.id());
        require(partOf.isPresent(), SipResponse.refusal(403, "the associated group is not regrouped"));
        require(partOf.equals(joinRequest.temporaryGroup()), 403, McpttWarning.REGROUPED);
        require(!definition.settings().disabled(), 403, McpttWarning.GROUP_DISABLED);
        require(!definition.settings().preconfiguredGroupUseOnly(), 403, McpttWarning.NO_CALL_ON_PRECONFIGURED_GROUP);
        permission(definition);
        PriorityGrant grant = priority(definition);
        return new Passed(definition, grant, unaffiliated(definition));
    }

    /** 6.3.5.2. */
    @Override
    public GroupDefinition calledGroup() throws CallRefusedException {
        GroupDefinition definition =
                present(groups.owned.definition(joinRequest.group()), 404, McpttWarning.NO_GROUP_DOCUMENT);
        require(!definition.temporary(), SipResponse.refusal(403, "a temporary group is called through a constituent"));
        require(groups.context.site().temporaryGroupOf(definition.id()).isEmpty(), 403, McpttWarning.REGROUPED);
        require(!definition.settings().disabled(), 403, McpttWarning.GROUP_DISABLED);
        require(definition.member(joinRequest.user()).isPresent(), 403, McpttWarning.NOT_A_MEMBER);
        definition.kind().checkSessionType(joinRequest.askedKind().sessionType());
        require(!definition.settings().preconfiguredGroupUseOnly(), 403, McpttWarning.NO_CALL_ON_PRECONFIGURED_GROUP);
        return definition;
    }

    @Override
    public void acceptContact() throws CallRefusedException {
        require(joinRequest.content().acceptsMcptt(), NOT_MCPTT);
    }

    @Override
    public void notFromFocus() throws CallRefusedException {
        require(
                joinRequest.invitation().focus().isEmpty(),
                SipResponse.refusal(403, "a focus cannot join a chat call"));
    }

    @Override
    public void indicators() throws CallRefusedException {
        PriorityRequest.validate(joinRequest.invitation().info());
    }

    @Override
    public void media() throws CallRefusedException {
        groups.context.speechOffer(joinRequest.content(), groups.owned.encodings(joinRequest.group()));
    }

    @Override
    public PriorityGrant priority(GroupDefinition definition) throws CallRefusedException {
        Site site = groups.context.site();
        Urgency current = groups.callOf(definition.id())
                .map(GroupCall::urgency)
                .orElse(groups.priorities.states.of(definition.id()));
        PriorityGrant grant =
                joinRequest.priority().authorise(definition.priorityPermissions(site, joinRequest.user()));
        ResourcePriorities.check(joinRequest.content(), site, grant.request().urgency(), current);
        return grant.given(current);
    }

    /** A priority call of any kind affiliates implicitly. */
    @Override
    public boolean unaffiliated(GroupDefinition definition) throws CallRefusedException {
        Set<ClientId> clients = groups.context.ownedAffiliations().clients(definition.id(), joinRequest.user());
        if (joinRequest.client().map(clients::contains).orElse(!clients.isEmpty())) {
            return false;
        }
        boolean implicit = definition.kind().affiliatesImplicitly()
                || joinRequest.priority().raises();
        require(implicit && joinRequest.client().isPresent(), 403, McpttWarning.NOT_AFFILIATED);
        return true;
    }

    @Override
    public void permission(GroupDefinition definition) throws CallRefusedException {
        definition
                .kind()
                .checkPermission(permission -> definition.allowsMember(joinRequest.user(), permission), running());
    }

    @Override
    public void enoughAffiliated(GroupDefinition definition) throws CallRefusedException {
        if (!running()) {
            Set<UserId> affiliated = new HashSet<>(groups.owned.affiliated(definition.id()));
            affiliated.add(joinRequest.user());
            require(definition.enoughAreAffiliated(affiliated), 480, McpttWarning.ABANDONED_FOR_REQUIRED_MEMBERS);
        }
    }

    private boolean running() {
        return groups.callOf(joinRequest.group()).isPresent();
    }
}
