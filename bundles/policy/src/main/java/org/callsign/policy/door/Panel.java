package org.callsign.policy.door;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import org.callsign.ports.policy.Question;

/** The policies in force, point by point, in order of precedence. Immutable. */
final class Panel {
    static final Panel EMPTY = new Panel(List.of());

    private final List<Seat> seats;
    private final Map<Class<?>, List<Seat>> byPoint;

    private Panel(List<Seat> seats) {
        this.seats = seats;
        byPoint = seats.stream()
                .collect(Collectors.groupingBy(seat -> seat.policy().point().policy()));
    }

    /** The panel of these policies. Those that stay keep their seats, and so cannot escape their hung threads. */
    Panel with(Collection<Policy> policies, Executor threads) {
        return new Panel(policies.stream()
                .sorted(Policy.PRECEDENCE)
                .map(policy -> seats.stream()
                        .filter(seat -> seat.policy().sameAs(policy))
                        .findAny()
                        .orElseGet(() -> new Seat(policy, threads)))
                .toList());
    }

    List<Seat> at(Question<?> question) {
        return byPoint.getOrDefault(question.point(), List.of());
    }

    List<Seat> at(Point point) {
        return byPoint.getOrDefault(point.policy(), List.of());
    }

    boolean has(Seat seat) {
        return seats.contains(seat);
    }

    /**
     * Whether standing subscriptions should be authorised again. Not when a policy has just gone away: they would end
     * merely because its update is slow.
     */
    boolean revises(Panel earlier) {
        return !obeyed(seats).equals(obeyed(earlier.seats))
                && seats.stream().noneMatch(seat -> seat.policy().awaited() && !earlier.seats.contains(seat));
    }

    static List<Seat> obeyed(List<Seat> seats) {
        return seats.stream().filter(seat -> seat.policy().obeyed()).toList();
    }
}
