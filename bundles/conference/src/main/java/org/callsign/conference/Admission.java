package org.callsign.conference;

import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfo;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.Events;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.RosterQuestion;
import org.callsign.ports.policy.Verdict;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.site.GroupPermission;

/** Who may read a call's roster at its controlling or non-controlling function (10.1.3.4.1, 10.1.3.5.1). */
record Admission(Events events, Neighbours neighbours, Policies policies) {
    /** Whether a SUBSCRIBE names the call's group. A client may name the temporary group that it was shown. */
    static boolean namesItsGroup(Request subscribe, GroupSession session) {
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

    /** The standard's checks and then, for a user, the policies. What they were asked on is checked again after. */
    void authorise(Topic topic, AuthorisationCheck authorisation) {
        Response checked = check(topic);
        Optional<UserId> user = topic.user();
        if (!checked.success() || user.isEmpty()) {
            authorisation.answer(checked);
            return;
        }
        authorisation.ask(
                policies,
                () -> new RosterQuestion(
                        topic.group(),
                        user.get(),
                        events.site()::attributes,
                        events.loop().now()),
                verdict -> verdict == Verdict.DENY ? Forms.NOT_ALLOWED : check(topic));
    }

    private Response check(Topic topic) {
        Optional<GroupSession> session = neighbours.session(topic.session());
        if (session.isEmpty()) {
            return neighbours.sessions.isEmpty() ? Forms.NO_CALL_FUNCTION : Forms.NO_SUCH_CALL;
        } else if (!takesPart(topic.subscriber(), session.get())) {
            return Forms.NOT_ALLOWED;
        } else if (session.get().broadcast()) {
            return Forms.BROADCAST;
        }
        // The group's rule is written for users, so a function need only be in the call.
        return topic.user().map(user -> isAllowed(user, topic.group())).orElse(true) ? Response.OK : Forms.NOT_ALLOWED;
    }

    private boolean isAllowed(UserId user, GroupId group) {
        return events.site()
                .group(group)
                .filter(entry -> entry.allows(user, GroupPermission.CONFERENCE_STATE))
                .isPresent();
    }
}
