package org.callsign.call.group;

import static org.callsign.call.context.Refusal.present;
import static org.callsign.call.context.Refusal.require;
import static org.callsign.codec.McpttInfo.ALERT_IND;
import static org.callsign.codec.McpttInfo.ALERT_IND_RCVD;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.CLIENT_ID;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND_RCVD;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.call.context.Context;
import org.callsign.call.context.Procedure;
import org.callsign.call.context.Refusal;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.Content;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.call.priority.Rights;
import org.callsign.codec.McpttInfo;
import org.callsign.sip.Mcptt;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;
import org.callsign.site.Group;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/** An emergency alert, or a cancellation, by MESSAGE at the controlling function (TS 24.379 12.1.3). */
final class Alerts {
    private final Groups groups;
    private final Context context;
    private final Content request;
    private final Consumer<Answer> reply;
    private final Procedure procedure;
    private final PriorityRequest asked;

    Alerts(Groups groups, Content request, Consumer<Answer> reply) {
        this.groups = groups;
        this.request = request;
        this.reply = reply;
        context = groups.context;
        procedure = context.answering(reply);
        asked = PriorityRequest.ofMessage(request.info());
    }

    void run() {
        procedure.run(() -> {
            McpttInfo info = request.info();
            require(request.acceptsIcsi(), GroupChecks.NOT_MCPTT);
            Group document = present(
                    info.get(REQUEST_URI).map(GroupId::new).flatMap(groups::document), 404, Warning.NO_GROUP_DOCUMENT);
            if (info.has(CALLING_GROUP_ID)) {
                passOn(document.id(), info.get(CALLING_GROUP_ID).orElseThrow());
                return;
            }
            require(!document.settings().preconfiguredGroupUseOnly(), 403, Warning.NO_ALERT_ON_PRECONFIGURED_GROUP);
            UserId user = info.get(CALLING_USER_ID).orElseThrow();
            Rights rights = rights(document, user);
            if (asked.kind() == PriorityRequest.Kind.CANCEL_EMERGENCY) {
                groups.priorities.mayCancel(
                        procedure, document.id(), user, rights, decided -> decide(document, user, decided));
            } else {
                decide(document, user, rights);
            }
        });
    }

    /** A temporary group's notification, for this constituent's members. */
    private void passOn(GroupId constituent, GroupId temporary) throws Refusal {

        require(
                groups.temporaryGroupOf(constituent).equals(Optional.of(temporary)),
                Response.refusal(403, "the group is no constituent of the sender's"));
        groups.priorities.notifyMembers(constituent, temporary, request.with(Mcptt.ACCEPT_CONTACT), user -> false);
        reply.accept(Answer.OK);
    }

    /** The members of a peer's constituent are not known here. */
    private Rights rights(Group document, UserId user) throws Refusal {
        Site site = context.site();
        if (document.member(user).isPresent()) {
            return Rights.inGroup(site, user, document);
        }
        Optional<Peer> peer = site.peerServing(user.uri());
        require(
                peer.isPresent()
                        && document.constituents().stream()
                                .anyMatch(group -> site.peerServing(group.uri()).equals(peer)),
                403,
                Warning.NOT_AFFILIATED);
        return Rights.inGroup(site, user, document.id());
    }

    private void decide(Group document, UserId user, Rights rights) throws Refusal {
        PriorityRequest granted = asked.authoriseParts(rights);
        Set<ClientId> affiliated = context.ownedAffiliations().clients(document.id(), user);
        Optional<ClientId> unaffiliated = request.info().get(CLIENT_ID).filter(client -> !affiliated.contains(client));
        if (granted.alert() == PriorityRequest.Alert.RAISE && unaffiliated.isPresent() && !document.temporary()) {
            Groups.Arrival arrival = new Groups.Arrival(document.id(), user, unaffiliated.get());
            groups.affiliate(procedure, arrival, true, () -> carryOut(document.id(), user, granted));
        } else {
            carryOut(document.id(), user, granted);
        }
    }

    private void carryOut(GroupId group, UserId user, PriorityRequest granted) {
        reply.accept(Answer.OK);
        groups.priorities.apply(group, granted, request, Optional.empty());

        // 6.3.3.1.20. A part that was refused shows as still true.
        McpttInfo receipt = McpttInfo.EMPTY
                .with(REQUEST_URI, user.uri())
                .with(CALLING_GROUP_ID, group)
                .withOptional(CLIENT_ID, request.info().get(CLIENT_ID));
        if (asked.alert() != PriorityRequest.Alert.NONE) {
            receipt = receipt.with(ALERT_IND, granted.alert() != PriorityRequest.Alert.CANCEL)
                    .with(ALERT_IND_RCVD, true);
        }
        if (asked.kind() != PriorityRequest.Kind.NONE) {
            receipt = receipt.with(EMERGENCY_IND, granted.kind() == PriorityRequest.Kind.NONE)
                    .with(EMERGENCY_IND_RCVD, true);
        }
        context.routes().terminating(user).message(Content.of(receipt).with(Mcptt.ACCEPT_CONTACT), answer -> {});
    }
}
