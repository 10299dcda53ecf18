package org.callsign.testkit;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.api.policy.CallAttempt;

/** Builds a {@link CallAttempt}. */
public final class CallAttemptBuilder extends RequestBuilder<CallAttemptBuilder> {
    private final CallType type;
    private final UserId caller;
    private Optional<AliasId> callerAlias = Optional.empty();
    private Optional<GroupId> group = Optional.empty();
    private Optional<AliasId> calledAlias = Optional.empty();
    private List<UserId> callees = List.of();
    private Urgency urgency = Urgency.NORMAL;
    private boolean joining;

    CallAttemptBuilder(CallType type, String caller) {
        this.type = type;
        this.caller = UserId.of(caller);
    }

    /** Sets {@link CallAttempt#callerAlias}. */
    public CallAttemptBuilder callerAlias(String callerAlias) {
        this.callerAlias = Optional.of(AliasId.of(callerAlias));
        return this;
    }

    /** Sets {@link CallAttempt#group}. */
    public CallAttemptBuilder group(String group) {
        this.group = Optional.of(GroupId.of(group));
        return this;
    }

    /** Sets {@link CallAttempt#calledAlias}. */
    public CallAttemptBuilder calledAlias(String calledAlias) {
        this.calledAlias = Optional.of(AliasId.of(calledAlias));
        return this;
    }

    /** Sets {@link CallAttempt#callees}. */
    public CallAttemptBuilder callees(String... callees) {
        this.callees = Stream.of(callees).map(UserId::of).toList();
        return this;
    }

    /** Sets {@link CallAttempt#urgency}. */
    public CallAttemptBuilder urgency(Urgency urgency) {
        this.urgency = urgency;
        return this;
    }

    /** Sets {@link CallAttempt#joining}. */
    public CallAttemptBuilder joining(boolean joining) {
        this.joining = joining;
        return this;
    }

    /** The request, which later calls to this builder do not change. */
    public CallAttempt build() {
        return new Built(type, caller, callerAlias, group, calledAlias, callees, urgency, joining, setting());
    }

    private record Built(
            CallType type,
            UserId caller,
            Optional<AliasId> callerAlias,
            Optional<GroupId> group,
            Optional<AliasId> calledAlias,
            List<UserId> callees,
            Urgency urgency,
            boolean joining,
            Setting setting)
            implements CallAttempt, Setting.Holder {}
}
