package org.callsign.call.priority;

import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.ORIGINATED_BY;

import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.codec.McpttInfo;
import org.callsign.kernel.Table;
import org.callsign.kernel.Timer;
import org.callsign.site.Site;

/** The emergency and imminent peril states of the groups owned here, and their users' alerts. They outlive calls. */
public final class GroupEmergencies {
    private final CallContext context;
    private final Consumer<GroupId> timeLimitReached;
    private final Table<State> stateTable;
    private final Table<Alert> alertTable;
    private final Map<GroupId, State> states = new LinkedHashMap<>();
    private final Map<GroupId, Timer> timeLimits = new HashMap<>();
    private final Set<Alert> alerts = new HashSet<>();

    /**
     * A stored row.
     *
     * @param raisedBy the users in that state, the first to raise it first
     * @param until when TNG2 expires
     */
    public record State(GroupId group, Urgency urgency, List<UserId> raisedBy, Optional<Instant> until) {}

    /** A stored row: an outstanding alert. */
    public record Alert(UserId user, GroupId group) {
        String key() {
            return user.uri().canonical() + " " + group.uri().canonical();
        }
    }

    /** Reads the store, so it is called off the loop. */
    public GroupEmergencies(CallContext context, Consumer<GroupId> timeLimitReached) {
        this.context = context;
        this.timeLimitReached = timeLimitReached;
        stateTable = context.loop()
                .table("group-emergencies", State.class)
                .keyedBy(state -> state.group().uri().canonical());
        alertTable = context.loop().table("emergency-alerts", Alert.class).keyedBy(Alert::key);
        stateTable.load().forEach(state -> states.put(state.group(), state));
        alerts.addAll(alertTable.load());
    }

    public void start() {
        states.values().forEach(this::limit);
        forgetRemovedGroups();
    }

    public void forgetRemovedGroups() {
        Site site = context.site();
        List.copyOf(states.keySet()).stream()
                .filter(group -> site.group(group).isEmpty())
                .forEach(this::clear);
        List.copyOf(alerts).stream()
                .filter(alert -> site.group(alert.group()).isEmpty())
                .forEach(this::withdraw);
    }

    public Urgency of(GroupId group) {
        return Optional.ofNullable(states.get(group)).map(State::urgency).orElse(Urgency.NORMAL);
    }

    public List<UserId> raisedBy(GroupId group) {
        return Optional.ofNullable(states.get(group)).map(State::raisedBy).orElse(List.of());
    }

    public Map<GroupId, Urgency> all() {
        return states.values().stream().collect(Collectors.toUnmodifiableMap(State::group, State::urgency));
    }

    /** Whether the alert that this request would cancel is outstanding. */
    public boolean hasAlert(GroupId group, McpttInfo request) {
        return alertNamed(group, request).filter(alerts::contains).isPresent();
    }

    /** Records a granted request, and returns whether the members must be notified of it. */
    public boolean apply(GroupId group, PriorityNotification notification) {
        PriorityRequest request = notification.request();
        if (notification.changesState()) {
            clear(group);
        }
        boolean raised = request.raises() && raise(group, notification.urgency(), notification.actor());
        Optional<Alert> alert = alertNamed(group, notification.content().info());
        if (request.alert() == PriorityRequest.Alert.RAISE) {
            alert.filter(alerts::add).ifPresent(added -> alertTable.put(added.key(), added));
        } else if (request.alert() == PriorityRequest.Alert.CANCEL) {
            alert.ifPresent(this::withdraw);
        }
        return raised || notification.changesState() || request.alert() != PriorityRequest.Alert.NONE;
    }

    private boolean raise(GroupId group, Urgency urgency, Optional<UserId> user) {
        State before = states.get(group);
        if (before != null && (user.isEmpty() || before.raisedBy().contains(user.get()))) {
            return false;
        }
        Optional<Instant> until = before != null
                ? before.until()
                : context.site()
                        .service()
                        .groupTimeLimit()
                        .filter(limit -> urgency == Urgency.EMERGENCY)
                        .map(context.loop().now()::plus);
        State state = new State(
                group,
                urgency,
                Stream.concat(raisedBy(group).stream(), user.stream()).toList(),
                until);
        states.put(group, state);
        stateTable.put(group.uri().canonical(), state);
        if (before == null) {
            limit(state);
        }
        return true;
    }

    private void limit(State state) {
        GroupId group = state.group();
        state.until()
                .ifPresent(end -> timeLimits.put(group, context.loop().at(end, () -> timeLimitReached.accept(group))));
    }

    private void clear(GroupId group) {
        Optional.ofNullable(timeLimits.remove(group)).ifPresent(Timer::cancel);
        if (states.remove(group) != null) {
            stateTable.remove(group.uri().canonical());
        }
    }

    private void withdraw(Alert alert) {
        if (alerts.remove(alert)) {
            alertTable.remove(alert.key());
        }
    }

    private static Optional<Alert> alertNamed(GroupId group, McpttInfo info) {
        return info.get(ORIGINATED_BY).or(() -> info.get(CALLING_USER_ID)).map(user -> new Alert(user, group));
    }
}
