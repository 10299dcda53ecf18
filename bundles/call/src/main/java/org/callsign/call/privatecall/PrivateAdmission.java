package org.callsign.call.privatecall;

import static org.callsign.call.context.Refusal.require;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.util.List;
import java.util.Optional;
import org.callsign.api.CallType;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.call.context.Context;
import org.callsign.call.context.Procedure;
import org.callsign.call.context.Refusal;
import org.callsign.call.controlling.Calls;
import org.callsign.call.keep.Restoration;
import org.callsign.call.keep.Shelf;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Invitation;
import org.callsign.call.leg.Leg;
import org.callsign.call.priority.Grant;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.call.priority.PrivateEmergencies;
import org.callsign.call.priority.ResourcePriorities;
import org.callsign.call.priority.Rights;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.alias.Resolution;
import org.callsign.ports.policy.CallQuestion;
import org.callsign.ports.policy.Verdict;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;
import org.callsign.site.Site;

/** The checks of TS 24.379 11.1.1.4.2, and the resolution of a called alias. */
public final class PrivateAdmission {
    private final Context context;
    private final Calls calls;
    private final PrivateEmergencies emergencies;
    private final Shelf<StoredPrivateCall> shelf;

    /** Reads the store, so it is called off the loop. */
    public PrivateAdmission(Context context, Calls calls, PrivateEmergencies emergencies) {
        this.context = context;
        this.calls = calls;
        this.emergencies = emergencies;
        shelf = context.keeper()
                .shelf(
                        "private-calls",
                        StoredPrivateCall.class,
                        row -> row.log().id());
    }

    /** Brings back the stored calls. */
    public void restore(Restoration restoration) {
        restoration.each(
                shelf.take(),
                row -> new PrivateCall(context, calls, emergencies, row).restore(row, shelf, restoration));
    }

    public void invite(Invitation invitation, Leg leg) {
        PrivateRequest request = PrivateRequest.of(invitation.content());
        Procedure procedure = context.answering(leg);
        context.policies().ask(() -> question(request), procedure.await(verdict -> {
            require(verdict != Verdict.DENY, Response.DENIED);
            Grant grant = check(request);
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

    private CallQuestion question(PrivateRequest request) {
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

    private Grant check(PrivateRequest request) throws Refusal {
        Site site = context.site();
        Content content = request.content();
        int listed = request.targets().size();
        require(listed == 1 || (listed > 1 && request.type() != CallType.PRIVATE), 403, Warning.CALLED_PARTY_UNKNOWN);
        require(
                listed <= site.service().limits().listEntries(),
                Response.refusal(403, "the list has too many entries"));
        context.speechOffer(content, List.of());
        if (content.info().has(EMERGENCY_IND)) {
            PriorityRequest.validate(content.info());
        }
        Grant grant = request.priority().authorise(Rights.inPrivateCall(site, request.caller(), request.targets()));
        Urgency standing = listed == 1 && request.alias().isEmpty()
                ? emergencies.between(request.caller(), request.users().get(0))
                : Urgency.NORMAL;
        ResourcePriorities.check(content, site, grant.request().urgency(), standing);
        return grant;
    }

    /** Whom a first-to-answer call rings. A private call is redirected to one of them (step 8a). */
    private static List<UserId> holders(PrivateRequest request, Resolution resolution) throws Refusal {
        if (!(resolution instanceof Resolution.Holders holders)) {
            throw new Refusal(Response.DENIED);
        }
        require(!holders.users().isEmpty(), 403, Warning.CALLED_PARTY_UNKNOWN);
        McpttInfo first =
                McpttInfo.EMPTY.with(REQUEST_URI, holders.users().get(0).uri());
        require(request.type() != CallType.PRIVATE, Response.of(300).with(Body.of(first)));
        return holders.users();
    }

    private void start(Procedure procedure, PrivateRequest request, List<UserId> callees, Grant grant, Leg leg) {
        Urgency urgency = grant.request().urgency();
        context.policies()
                .ask(
                        () -> calls.floorQuestion(
                                request.type(), Optional.empty(), request.caller(), request.callerAlias(), urgency),
                        procedure.await(floorPriority -> {
                            PrivateCall call = new PrivateCall(context, calls, emergencies, request);
                            procedure.onFailure(() -> call.release(Content.EMPTY));
                            call.start(
                                    shelf,
                                    leg,
                                    calls.caller(Optional.empty(), request.content(), floorPriority, urgency),
                                    grant,
                                    callees);
                        }));
    }
}
