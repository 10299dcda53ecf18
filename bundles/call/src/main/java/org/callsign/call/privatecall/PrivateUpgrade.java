package org.callsign.call.privatecall;

import java.util.List;
import java.util.function.Consumer;
import org.callsign.api.Urgency;
import org.callsign.call.context.Context;
import org.callsign.call.controlling.Connection;
import org.callsign.call.controlling.Party;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.Content;
import org.callsign.call.priority.Grant;
import org.callsign.call.priority.Notice;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.call.priority.PrivateEmergencies;
import org.callsign.call.priority.ResourcePriorities;
import org.callsign.call.priority.Rights;
import org.callsign.site.Site;

/**
 * A re-INVITE in a private call, which may make it an emergency call or end that (TS 24.379 11.1.1.4.3 to 11.1.1.4.6).
 *
 * @param callUrgency takes the call's new state
 */
record PrivateUpgrade(
        Context context, PrivateEmergencies emergencies, Party sender, Party other, Consumer<Urgency> callUrgency) {
    void run(Content offer, Consumer<Answer> reply) {
        Connection connection = sender.connection();
        context.answering(connection.leg(), reply).run(() -> {
            Site site = context.site();
            Urgency before = emergencies.between(sender.user(), other.user());
            context.speechOffer(offer, List.of());
            PriorityRequest.validate(offer.info());
            PriorityRequest asked = PriorityRequest.ofModification(offer.info()).inPrivateCall();
            Grant grant = asked.authorise(Rights.inPrivateCall(site, sender.user(), List.of(other.user())));
            Notice notice = Notice.of(site, before, grant.request(), sender.signed(offer));
            ResourcePriorities.check(offer, site, Urgency.NORMAL, notice.urgency());
            Answer success = connection.answer(offer, asked.urgency());
            if (asked.equals(PriorityRequest.ORDINARY)) {
                reply.accept(success);
                return;
            }
            if (notice.urgency() == Urgency.EMERGENCY) {
                emergencies.begin(sender.user(), other.user());
            } else {
                emergencies.end(sender.user(), other.user());
            }
            callUrgency.accept(notice.urgency());
            connection.dropReinvite();
            // The state has changed whatever the other side says.
            other.connection().reinvite(notice.reinvite(), theirs -> grant.answer(connection.leg(), success, reply));
        });
    }
}
