package org.callsign.call.participating;

import static org.callsign.call.context.CallRefusedException.require;
import static org.callsign.codec.McpttInfo.CALLED_FUNCTIONAL_ALIAS_URI;
import static org.callsign.codec.McpttInfo.CALL_FORWARDING_IND;
import static org.callsign.codec.McpttInfo.CALL_TO_FUNCTIONAL_ALIAS_IND;
import static org.callsign.codec.McpttInfo.CALL_TRANSFER_IND;
import static org.callsign.codec.McpttInfo.FUNCTIONAL_ALIAS_URI;
import static org.callsign.codec.McpttInfo.REQUEST_URI;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.ResourceLists;
import org.callsign.codec.SessionType;
import org.callsign.sip.McpttWarning;
import org.callsign.site.AllowedAliases;
import org.callsign.site.User;
import org.callsign.site.UserPermission;

/** A client's private or first-to-answer call, at its participating function (TS 24.379 11.1.1.3.1.1). */
record PrivateOrigination(CallContext context, GroupCallParticipation participation, User caller, LegContent request) {
    void forward(CallLeg client) throws CallRefusedException {
        BridgeIdentity bridgeIdentity =
                new BridgeIdentity(caller.id(), Optional.empty(), Optional.empty(), Optional.empty());
        LegContent asserted = bridgeIdentity.originatingChecks(context).withAssertedSender(request);
        List<Uri> targets = isPrivate() ? checkPrivate() : checkFirstToAnswer();
        checkAliases(asserted.info(), targets);
        context.speechOffer(request, List.of());
        boolean forced = isPrivate() && request.says("Priv-Answer-Mode", "Auto");
        require(!forced || caller.may(UserPermission.FORCE_AUTO_ANSWER), 403, McpttWarning.MAY_NOT_FORCE_AUTO_ANSWER);

        LegContent forwarded =
                asserted.with(new ResourceLists(targets)).without(forced ? "Answer-Mode" : "Priv-Answer-Mode");
        Uri identity = participation.mappings().unmapped();
        CallLeg.Pair pair = CallLeg.pair(context.loop());
        ParticipatingBridge.join(
                participation,
                bridgeIdentity,
                client,
                pair.inviting(),
                new MediaAnchor(Optional.empty()),
                answer -> identity,
                PriorityGrant.ORDINARY);
        context.functions()
                .privateControlling()
                .invite(
                        new LegInvitation(forwarded, Optional.empty(), Optional.empty(), Optional.empty()),
                        pair.invited());
    }

    private List<Uri> checkPrivate() throws CallRefusedException {
        McpttInfo info = request.info();
        // The 2016 form names the callee in the info.
        List<Uri> targets =
                listed().orElseGet(() -> info.get(REQUEST_URI).stream().toList());
        require(targets.size() == 1, 403, McpttWarning.CALLED_PARTY_UNKNOWN);
        require(caller.may(UserPermission.PRIVATE_CALL), 403, McpttWarning.MAY_NOT_MAKE_PRIVATE_CALLS);
        require(
                !request.says("Answer-Mode", "Auto") || caller.may(UserPermission.AUTOMATIC_COMMENCEMENT),
                403,
                McpttWarning.NO_AUTOMATIC_COMMENCEMENT);
        require(
                !request.says("Answer-Mode", "Manual") || caller.may(UserPermission.MANUAL_COMMENCEMENT),
                403,
                McpttWarning.NO_MANUAL_COMMENCEMENT);
        require(!info.is(CALL_TRANSFER_IND), 403, McpttWarning.MAY_NOT_TRANSFER);
        require(!info.is(CALL_FORWARDING_IND), 403, McpttWarning.MAY_NOT_FORWARD);
        require(toAlias() || caller.mayCall(new UserId(targets.get(0))), 403, McpttWarning.MAY_NOT_CALL_THIS_USER);
        return targets;
    }

    private List<Uri> checkFirstToAnswer() throws CallRefusedException {
        List<Uri> targets = listed().orElse(List.of());
        require(!targets.isEmpty(), 403, McpttWarning.CALLED_PARTY_UNKNOWN);
        require(caller.may(UserPermission.PRIVATE_CALL), 403, McpttWarning.MAY_NOT_MAKE_PRIVATE_CALLS);
        require(
                caller.may(UserPermission.REQUEST_FIRST_TO_ANSWER_CALL),
                403,
                McpttWarning.MAY_NOT_MAKE_FIRST_TO_ANSWER_CALLS);
        List<Uri> allowed = targets.stream()
                .filter(target -> toAlias()
                        || (caller.mayCall(new UserId(target))
                                && !target.equals(caller.id().uri())))
                .toList();
        require(!allowed.isEmpty(), 403, McpttWarning.MAY_NOT_CALL_ANY_REQUESTED);
        return allowed;
    }

    private void checkAliases(McpttInfo asserted, List<Uri> targets) throws CallRefusedException {
        Optional<AliasId> called =
                toAlias() ? Optional.of(new AliasId(targets.get(0))) : asserted.get(CALLED_FUNCTIONAL_ALIAS_URI);
        AllowedAliases allowed =
                asserted.get(FUNCTIONAL_ALIAS_URI).map(caller::allowedAliases).orElse(AllowedAliases.ANY);
        require(called.map(allowed::mayCall).orElse(true), 403, McpttWarning.ALIAS_MAY_NOT_CALL_ALIAS);
    }

    private Optional<List<Uri>> listed() {
        return request.body().part(ResourceLists.class).map(ResourceLists::entries);
    }

    private boolean isPrivate() {
        return request.info().get(SESSION_TYPE).orElseThrow() == SessionType.PRIVATE;
    }

    private boolean toAlias() {
        return request.info().is(CALL_TO_FUNCTIONAL_ALIAS_IND);
    }
}
