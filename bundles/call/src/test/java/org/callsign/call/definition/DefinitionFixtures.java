package org.callsign.call.definition;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.call.context.CallProcedure;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.sip.McpttWarning;
import org.callsign.site.Group;
import org.callsign.site.GroupMember;
import org.callsign.site.GroupPermission;
import org.callsign.site.GroupSettings;

/** Groups and helpers for the tests of definitions and kinds. */
final class DefinitionFixtures {
    static final UserId ANN = UserId.of("sip:ann@example.org");
    static final UserId BEN = UserId.of("sip:ben@example.org");
    static final UserId CAT = UserId.of("sip:cat@example.org");
    static final GroupId FIRE = GroupId.of("sip:fire@example.org");
    static final PriorityRequest EMERGENCY = request(PriorityRequest.Kind.EMERGENCY);

    private DefinitionFixtures() {}

    static PriorityRequest request(PriorityRequest.Kind kind) {
        return new PriorityRequest(kind, PriorityRequest.Alert.NONE);
    }

    static GroupSettings settings(boolean disabled, int minimumAffiliated, boolean releaseWhenInitiatorLeaves) {
        Duration time = Duration.ofSeconds(5);
        return new GroupSettings(
                disabled,
                false,
                10,
                1,
                minimumAffiliated,
                time,
                true,
                time,
                Optional.empty(),
                releaseWhenInitiatorLeaves,
                0,
                List.of(),
                false,
                false,
                Set.of(),
                Set.of());
    }

    /** Ann may join, and must answer. Ben must be affiliated. Cat is no member, but a rule lets her join. */
    static GroupDefinition definition(Group.Type type, boolean temporary, GroupSettings settings) {
        Set<GroupPermission> join = Set.of(GroupPermission.JOIN_HANDLING);
        return new GroupDefinition(new Group(
                FIRE,
                Optional.empty(),
                type,
                List.of(
                        new GroupMember(ANN, 0, Optional.empty(), true, false, false, join),
                        new GroupMember(BEN, 0, Optional.empty(), false, false, true, Set.of())),
                Map.of(CAT, join),
                temporary ? List.of(GroupId.of("sip:north@example.org")) : List.of(),
                settings,
                Map.of()));
    }

    /** The status and warning code of the refusal, such as {@code 403/121}, or else {@code passed}. */
    static String outcome(CallProcedure.Step check) {
        try {
            check.run();
            return "passed";
        } catch (CallRefusedException refusal) {
            return Stream.of(McpttWarning.values())
                    .filter(refusal.response()::has)
                    .map(warning -> "/" + warning.code())
                    .reduce(Integer.toString(refusal.response().status()), String::concat);
        }
    }
}
