package org.callsign.affiliation;

import java.util.List;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.api.policy.AffiliationAccess.Action;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EventFramework;
import org.callsign.events.Requester;
import org.callsign.ports.policy.AffiliationAccessQuestion;
import org.callsign.ports.policy.Policies;
import org.callsign.site.UserPermission;

/** Whether one user may see, change or recommend changes to another's affiliations. */
record AffiliationAccessCheck(EventFramework events, Policies policies) {
    /** Answers 200, or the refusal: 403, or 404 for a user whom nobody serves. */
    void authorise(Action action, UserId requester, UserId user, List<GroupId> groups, AuthorisationCheck check) {
        if (requester.equals(user)) {
            check.answer(Requester.onSelf(user, events.site()));
            return;
        }
        check.ask(
                policies,
                () -> new AffiliationAccessQuestion(
                        action,
                        requester,
                        user,
                        groups,
                        events.site()::attributes,
                        events.loop().now()),
                verdict -> Requester.onOther(verdict, requester, permission(action), user, events.site()));
    }

    private static UserPermission permission(Action action) {
        return switch (action) {
            case SEE -> UserPermission.REQUEST_AFFILIATED_GROUPS;
            case CHANGE -> UserPermission.REQUEST_TO_AFFILIATE_OTHER_USERS;
            case RECOMMEND -> UserPermission.RECOMMEND_TO_AFFILIATE_OTHER_USERS;
        };
    }
}
