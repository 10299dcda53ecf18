package org.callsign.policy.deploy;

import java.util.List;
import java.util.Optional;
import org.callsign.policy.door.Point;
import org.callsign.ports.policy.PolicyStatus;
import org.osgi.framework.Bundle;

/** The status of everything but a deployed jar. */
final class Statuses {
    private Statuses() {}

    /** @param user the slot whose components ask for this configuration, if any */
    static PolicyStatus ofConfiguration(String name, Listing listing, Optional<Slot> user) {
        String pid = Listing.pid(name);
        Optional<Content> content = Optional.ofNullable(listing.files().get(name));
        Optional<Running> running = user.flatMap(Slot::running);
        Optional<Content> used =
                running.map(now -> now.release().configurations().get(pid));
        Optional<String> error = Optional.ofNullable(listing.unreadable().get(name))
                .or(() -> content.flatMap(text -> fault(pid, text)))
                .or(() -> user.filter(slot -> !used.equals(content))
                        .flatMap(slot -> slot.status(listing).error()));
        PolicyStatus.State state =
                name.startsWith(Listing.SHADOW) ? PolicyStatus.State.SHADOW : PolicyStatus.State.IN_FORCE;
        return new PolicyStatus(
                name,
                error.isPresent() && used.isEmpty() ? PolicyStatus.State.FAILED : state,
                running.map(now -> Plugin.name(now.bundle())).orElse(""),
                running.map(now -> now.bundle().getVersion().toString()).orElse(""),
                List.of(),
                error,
                false);
    }

    static PolicyStatus ofStranger(Bundle bundle, Lineup lineup) {
        Optional<String> error = lineup.plugins(bundle).stream()
                .filter(plugin -> plugin.service().isEmpty())
                .map(plugin -> plugin.origin().name() + " cannot be obtained, so its questions fail")
                .findFirst();
        return new PolicyStatus(
                Plugin.name(bundle),
                error.isPresent() ? PolicyStatus.State.FAILED : PolicyStatus.State.IN_FORCE,
                Plugin.name(bundle),
                bundle.getVersion().toString(),
                names(lineup.points(bundle)),
                error,
                false);
    }

    static Optional<String> away(List<Point> vacancies) {
        return vacancies.isEmpty()
                ? Optional.empty()
                : Optional.of("its policy is away, so questions fail at " + String.join(", ", names(vacancies)));
    }

    static List<String> names(List<Point> points) {
        return points.stream().distinct().map(Point::toString).toList();
    }

    private static Optional<String> fault(String pid, Content content) {
        try {
            Cfg.read(pid, content);
            return Optional.empty();
        } catch (Refusal refusal) {
            return Optional.of(refusal.reason());
        }
    }
}
