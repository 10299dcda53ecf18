package org.callsign.call.privatecall;

import static org.callsign.codec.McpttInfo.CALLED_FUNCTIONAL_ALIAS_URI;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.CALL_TO_FUNCTIONAL_ALIAS_IND;
import static org.callsign.codec.McpttInfo.FUNCTIONAL_ALIAS_URI;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.Identity;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.leg.LegContent;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.ResourceLists;
import org.callsign.codec.SessionType;

/**
 * What the caller of a private or first-to-answer call asks for.
 *
 * @param alias the alias to resolve, if the list names just one, in place of users
 * @param users the users that the list names, each once
 */
record PrivateCallRequest(
        CallType type, UserId caller, Optional<AliasId> alias, List<UserId> users, LegContent content) {
    static PrivateCallRequest of(LegContent content) {
        McpttInfo info = content.info();
        List<Uri> listed = content.body()
                .part(ResourceLists.class)
                .map(ResourceLists::entries)
                .orElse(List.of());
        boolean toAlias = info.is(CALL_TO_FUNCTIONAL_ALIAS_IND);
        return new PrivateCallRequest(
                info.get(SESSION_TYPE).orElseThrow() == SessionType.PRIVATE
                        ? CallType.PRIVATE
                        : CallType.FIRST_TO_ANSWER,
                info.get(CALLING_USER_ID).orElseThrow(),
                toAlias && listed.size() == 1 ? Optional.of(new AliasId(listed.get(0))) : Optional.empty(),
                toAlias
                        ? List.of()
                        : listed.stream().distinct().map(UserId::new).toList(),
                content);
    }

    List<? extends Identity> targets() {
        return alias.isPresent() ? List.of(alias.get()) : users;
    }

    /** The alias that is called, now or by way of an earlier redirection. */
    Optional<AliasId> calledAlias() {
        return alias.or(() -> content.info().get(CALLED_FUNCTIONAL_ALIAS_URI));
    }

    Optional<AliasId> callerAlias() {
        return content.info().get(FUNCTIONAL_ALIAS_URI);
    }

    PriorityRequest priority() {
        return PriorityRequest.ofInvitation(content.info()).inPrivateCall();
    }
}
