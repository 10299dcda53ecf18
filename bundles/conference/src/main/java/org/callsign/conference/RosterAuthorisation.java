package org.callsign.conference;

import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfo;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EventFramework;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.RosterQuestion;
import org.callsign.ports.policy.Verdict;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.GroupPermission;

/** Who may read a call's roster at its controlling or non-controlling function (TS 24.379 10.1.3.4.1, 10.1.3.5.1). */
record RosterAuthorisation(EventFramework events, ConferenceOptionalServices optionalServices, Policies policies) {
    /** Whether a SUBSCRIBE names the call's group. A client may name the temporary group that it was shown. */
    static boolean namesItsGroup(SipRequest subscribe, GroupSession session) {
        GroupId named =
                subscribe.info().get(McpttInfo.REQUEST_URI).map(GroupId::new).orElse(session.group());
        return named.equals(session.group())
                || session.controlling()
                        .filter(link -> link.group().equals(named))
                        .isPresent();
    }

    /** Whether a user, or the function of a group, takes part. One whose 200 may be in transit counts. */
    static boolean takesPart(Identity subscriber, GroupSession session) {
        return subscriber instanceof UserId user
                ? session.involves(user)
                : Stream.concat(session.controlling().stream(), session.constituents().stream())
                        .anyMatch(link -> link.group().equals(subscriber));
    }

    /** Runs the standard's checks and, for a user, asks the policies. The checks are repeated after their answer. */
    void authorise(RosterSubscriptionKey key, AuthorisationCheck authorisation) {
        SipResponse checked = check(key);
        Optional<UserId> user = key.user();
        if (!checked.success() || user.isEmpty()) {
            authorisation.answer(checked);
            return;
        }
        authorisation.ask(
                policies,
                () -> new RosterQuestion(
                        key.group(),
                        user.get(),
                        events.site()::attributes,
                        events.loop().now()),
                verdict -> verdict == Verdict.DENY ? ConferenceMessages.NOT_ALLOWED : check(key));
    }

    private SipResponse check(RosterSubscriptionKey key) {
        Optional<GroupSession> session = optionalServices.session(key.session());
        if (session.isEmpty()) {
            return optionalServices.sessions.isEmpty()
                    ? ConferenceMessages.NO_CALL_FUNCTION
                    : ConferenceMessages.NO_SUCH_CALL;
        } else if (!takesPart(key.subscriber(), session.get())) {
            return ConferenceMessages.NOT_ALLOWED;
        } else if (session.get().broadcast()) {
            return ConferenceMessages.BROADCAST;
        }
        // The group's rule is written for users, so a function need only be in the call.
        return key.user().map(user -> isAllowed(user, key.group())).orElse(true)
                ? SipResponse.OK
                : ConferenceMessages.NOT_ALLOWED;
    }

    private boolean isAllowed(UserId user, GroupId group) {
        return events.site()
                .group(group)
                .filter(entry -> entry.allows(user, GroupPermission.CONFERENCE_STATE))
                .isPresent();
    }
}
