package org.callsign.call.priority;

import static org.callsign.codec.McpttInfo.ALERT_IND;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND;
import static org.callsign.codec.McpttInfo.FUNCTIONAL_ALIAS_URI;
import static org.callsign.codec.McpttInfo.IMMINENT_PERIL_IND;
import static org.callsign.codec.McpttInfo.MC_ORG;
import static org.callsign.codec.McpttInfo.ORIGINATED_BY;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.call.leg.LegContent;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.McpttInfoKey;
import org.callsign.codec.OpaquePart;
import org.callsign.site.Site;
import org.callsign.site.User;

/**
 * What the others are told of a granted priority request (TS 24.379 6.3.3.1.6 to 6.3.3.1.12).
 *
 * @param urgency the state that follows
 * @param changesState whether that differs from the state before, so that a call's participants need a re-INVITE
 * @param content the indicators, who acted and, with an alert, their organisation and location
 */
public record PriorityNotification(PriorityRequest request, Urgency urgency, boolean changesState, LegContent content) {
    private static final List<McpttInfoKey<?>> INDICATORS =
            List.of(EMERGENCY_IND, ALERT_IND, IMMINENT_PERIL_IND, ORIGINATED_BY, MC_ORG);

    /** @param from the content of the request, which names the user who acts */
    public static PriorityNotification of(Site site, Urgency before, PriorityRequest request, LegContent from) {
        Urgency after = switch (request.kind()) {
            case NONE -> before;
            case EMERGENCY, PERIL -> Collections.max(List.of(before, request.urgency()));
            case CANCEL_EMERGENCY -> before == Urgency.EMERGENCY ? Urgency.NORMAL : before;
            case CANCEL_PERIL -> before == Urgency.IMMINENT_PERIL ? Urgency.NORMAL : before;
        };
        McpttInfo asked = from.info();
        McpttInfo info = request.writtenInto(McpttInfo.EMPTY)
                .withOptional(CALLING_USER_ID, asked.get(CALLING_USER_ID))
                .withOptional(FUNCTIONAL_ALIAS_URI, asked.get(FUNCTIONAL_ALIAS_URI));
        if (before == Urgency.IMMINENT_PERIL && after == Urgency.EMERGENCY) {
            info = info.with(IMMINENT_PERIL_IND, false);
        }
        if (request.alert() == PriorityRequest.Alert.CANCEL) {
            info = info.withOptional(ORIGINATED_BY, asked.get(ORIGINATED_BY));
        } else if (request.alert() == PriorityRequest.Alert.RAISE) {
            Optional<String> organisation =
                    asked.get(CALLING_USER_ID).flatMap(site::user).flatMap(User::organization);
            info = info.withOptional(MC_ORG, organisation.or(() -> asked.get(MC_ORG)));
        }
        LegContent content = LegContent.of(info).with(ResourcePriorities.HEADER, ResourcePriorities.value(site, after));
        Optional<OpaquePart> location = from.body().opaque(OpaquePart.LOCATION);
        return new PriorityNotification(
                request, after, after != before, location.map(content::with).orElse(content));
    }

    /** The notification for someone who is invited into a call that is already in this state. */
    public static PriorityNotification ofState(Site site, Urgency urgency) {
        PriorityRequest.Kind kind = switch (urgency) {
            case EMERGENCY -> PriorityRequest.Kind.EMERGENCY;
            case IMMINENT_PERIL -> PriorityRequest.Kind.PERIL;
            case NORMAL -> PriorityRequest.Kind.NONE;
        };
        return of(site, urgency, new PriorityRequest(kind, PriorityRequest.Alert.NONE), LegContent.EMPTY);
    }

    public Optional<UserId> actor() {
        return content.info().get(CALLING_USER_ID);
    }

    /** An invitation's content with these indicators and this priority in place of its own. */
    public LegContent onto(LegContent invitation) {
        McpttInfo info = invitation.info();
        for (McpttInfoKey<?> key : INDICATORS) {
            info = copy(key, info);
        }
        if (actor().isPresent()) {
            info = copy(FUNCTIONAL_ALIAS_URI, copy(CALLING_USER_ID, info));
        }
        LegContent stated = invitation.with(info).without(ResourcePriorities.HEADER);
        LegContent located =
                content.body().opaque(OpaquePart.LOCATION).map(stated::with).orElse(stated);
        return urgency == Urgency.NORMAL
                ? located
                : located.with(located.headers().plus(content.headers()));
    }

    /** The content of a re-INVITE, which ends imminent peril with both indicators. */
    public LegContent reinvite() {
        return request.kind() == PriorityRequest.Kind.CANCEL_PERIL
                ? content.with(content.info().with(EMERGENCY_IND, false))
                : content;
    }

    private <T> McpttInfo copy(McpttInfoKey<T> key, McpttInfo into) {
        return into.withOptional(key, content.info().get(key));
    }
}
