package org.callsign.call.privatecall;

import static org.callsign.call.context.CallRefusedException.require;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.util.List;
import java.util.Optional;
import org.callsign.api.CallType;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallProcedure;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.controlling.ControlledCalls;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.persistence.CallRestoration;
import org.callsign.call.persistence.CallTable;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityPermissions;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.call.priority.PrivateEmergencies;
import org.callsign.call.priority.ResourcePriorities;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.alias.AliasResolutionResult;
import org.callsign.ports.policy.CallQuestion;
import org.callsign.ports.policy.Verdict;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;
import org.callsign.site.Site;

/** The checks of TS 24.379 11.1.1.4.2, and the resolution of a called alias. */
public final class PrivateAdmission {
    private final CallContext context;
    private final ControlledCalls calls;
    private final PrivateEmergencies emergencies;
    private final CallTable<StoredPrivateCall> callTable;

    /** Reads the store, so it is called off the loop. */
    public PrivateAdmission(CallContext context, ControlledCalls calls, PrivateEmergencies emergencies) {
        this.context = context;
        this.calls = calls;
        this.emergencies = emergencies;
        callTable = context.callStore()
                .table(
                        "private-calls",
                        StoredPrivateCall.class,
                        row -> row.log().id());
    }

    /** Brings back the stored calls. */
    public void restore(CallRestoration restoration) {
        restoration.each(
                callTable.take(),
                row -> new PrivateCall(context, calls, emergencies, row).restore(row, callTable, restoration));
    }

    public void invite(LegInvitation invitation, CallLeg leg) {
        PrivateCallRequest request = PrivateCallRequest.of(invitation.content());
        CallProcedure procedure = context.answering(leg);
        context.policies().ask(() -> question(request), procedure.await(verdict -> {
            require(verdict != Verdict.DENY, SipResponse.DENIED);
            PriorityGrant grant = check(request);
            if (request.alias().isEmpty()) {
                start(procedure, request, request.users(), grant, leg);
                return;
            }
            context.aliases()
                    .resolve(
                            request.alias().get(),
                            request.caller(),
                            request.priority().raises(),
                            procedure.await(
                                    resolution -> start(procedure, request, holders(request, resolution), grant, leg)));
        }));
    }

    private CallQuestion question(PrivateCallRequest request) {
        return new CallQuestion(
                request.type(),
                request.caller(),
                request.callerAlias(),
                Optional.empty(),
                request.calledAlias(),
                request.users(),
                request.priority().urgency(),
                false,
                context.site()::attributes,
                context.loop().now());
    }

    private PriorityGrant check(PrivateCallRequest request) throws CallRefusedException {
        Site site = context.site();
        LegContent content = request.content();
        int listed = request.targets().size();
        require(
                listed == 1 || (listed > 1 && request.type() != CallType.PRIVATE),
                403,
                McpttWarning.CALLED_PARTY_UNKNOWN);
        require(
                listed <= site.service().limits().listEntries(),
                SipResponse.refusal(403, "the list has too many entries"));
        context.speechOffer(content, List.of());
        if (content.info().has(EMERGENCY_IND)) {
            PriorityRequest.validate(content.info());
        }
        PriorityGrant grant = request.priority()
                .authorise(PriorityPermissions.inPrivateCall(site, request.caller(), request.targets()));
        Urgency current = listed == 1 && request.alias().isEmpty()
                ? emergencies.between(request.caller(), request.users().get(0))
                : Urgency.NORMAL;
        ResourcePriorities.check(content, site, grant.request().urgency(), current);
        return grant;
    }

    /** Whom a first-to-answer call rings. A private call is redirected to one of them (step 8a). */
    private static List<UserId> holders(PrivateCallRequest request, AliasResolutionResult resolution)
            throws CallRefusedException {
        if (!(resolution instanceof AliasResolutionResult.Holders holders)) {
            throw new CallRefusedException(SipResponse.DENIED);
        }
        require(!holders.users().isEmpty(), 403, McpttWarning.CALLED_PARTY_UNKNOWN);
        McpttInfo first =
                McpttInfo.EMPTY.with(REQUEST_URI, holders.users().get(0).uri());
        require(request.type() != CallType.PRIVATE, SipResponse.of(300).with(Body.of(first)));
        return holders.users();
    }

    private void start(
            CallProcedure procedure,
            PrivateCallRequest request,
            List<UserId> callees,
            PriorityGrant grant,
            CallLeg leg) {
        Urgency urgency = grant.request().urgency();
        context.policies()
                .ask(
                        () -> calls.floorQuestion(
                                request.type(), Optional.empty(), request.caller(), request.callerAlias(), urgency),
                        procedure.await(floorPriority -> {
                            PrivateCall call = new PrivateCall(context, calls, emergencies, request);
                            procedure.onFailure(() -> call.release(LegContent.EMPTY));
                            call.start(
                                    callTable,
                                    leg,
                                    calls.caller(Optional.empty(), request.content(), floorPriority, urgency),
                                    grant,
                                    callees);
                        }));
    }
}
