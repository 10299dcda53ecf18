package org.callsign.call.privatecall;

import java.util.List;
import java.util.function.Consumer;
import org.callsign.api.Urgency;
import org.callsign.call.context.CallContext;
import org.callsign.call.controlling.CallConnection;
import org.callsign.call.controlling.CallParty;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityNotification;
import org.callsign.call.priority.PriorityPermissions;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.call.priority.PrivateEmergencies;
import org.callsign.call.priority.ResourcePriorities;
import org.callsign.site.Site;

/**
 * A re-INVITE in a private call, which may make it an emergency call or end that (TS 24.379 11.1.1.4.3 to 11.1.1.4.6).
 *
 * @param callUrgency takes the call's new state
 */
record PrivateUpgrade(
        CallContext context,
        PrivateEmergencies emergencies,
        CallParty sender,
        CallParty other,
        Consumer<Urgency> callUrgency) {
    void run(LegContent offer, Consumer<LegResponse> reply) {
        CallConnection connection = sender.connection();
        context.answering(connection.leg(), reply).run(() -> {
            Site site = context.site();
            Urgency before = emergencies.between(sender.user(), other.user());
            context.speechOffer(offer, List.of());
            PriorityRequest.validate(offer.info());
            PriorityRequest asked = PriorityRequest.ofModification(offer.info()).inPrivateCall();
            PriorityGrant grant =
                    asked.authorise(PriorityPermissions.inPrivateCall(site, sender.user(), List.of(other.user())));
            PriorityNotification notification =
                    PriorityNotification.of(site, before, grant.request(), sender.withCallingUser(offer));
            ResourcePriorities.check(offer, site, Urgency.NORMAL, notification.urgency());
            LegResponse success = connection.answer(offer, asked.urgency());
            if (asked.equals(PriorityRequest.ORDINARY)) {
                reply.accept(success);
                return;
            }
            if (notification.urgency() == Urgency.EMERGENCY) {
                emergencies.begin(sender.user(), other.user());
            } else {
                emergencies.end(sender.user(), other.user());
            }
            callUrgency.accept(notification.urgency());
            connection.dropReinvite();
            // The state has changed whatever the other side says.
            other.connection()
                    .reinvite(notification.reinvite(), theirs -> grant.answer(connection.leg(), success, reply));
        });
    }
}
