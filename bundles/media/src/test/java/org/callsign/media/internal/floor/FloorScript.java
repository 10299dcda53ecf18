package org.callsign.media.internal.floor;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.media.internal.floor.FloorRequestEntry.Basis;

/**
 * The general machine in shorthand. {@code A5} is a request from A at priority 5, with flags: {@code n} cannot queue,
 * {@code e} emergency, {@code p} imminent peril, {@code i} implicit, {@code u} upgrade, {@code t} talking already,
 * {@code r} receive-only, {@code a} alone. {@code -A} releases, {@code ?A} asks its position and {@code xA} leaves.
 */
final class FloorScript {
    private static final Pattern REQUEST = Pattern.compile("([A-E])(\\d)([a-z]*)");

    final Set<FloorTimer> running = EnumSet.noneOf(FloorTimer.class);
    FloorState floor = FloorState.INITIAL;
    List<FloorAction> actions = List.of();
    private final FloorRules rules;
    private long clock;

    FloorScript(FloorRules rules) {
        this.rules = rules;
    }

    FloorScript play(String words) {
        Stream.of(words.strip().split(" +")).forEach(word -> apply(event(word)));
        return this;
    }

    void apply(FloorEvent event) {
        if (event instanceof FloorEvent.Expired expiry) {
            assertThat(running.remove(expiry.timer()))
                    .as("%s runs", expiry.timer())
                    .isTrue();
        }
        GeneralFloorMachine.Step step = GeneralFloorMachine.next(floor, event, rules);
        floor = step.floor();
        actions = step.actions();
        for (FloorAction action : actions) {
            if (action instanceof FloorAction.Start start) {
                running.add(start.timer());
            } else if (action instanceof FloorAction.Stop stop) {
                running.remove(stop.timer());
            }
        }
    }

    FloorEvent event(String word) {
        Matcher request = REQUEST.matcher(word);
        if (request.matches()) {
            return request(request.group(1), Integer.parseInt(request.group(2)), request.group(3));
        }
        String rest = word.substring(1);
        return switch (word) {
            case "start" -> new FloorEvent.Started();
            case "rtp" -> new FloorEvent.MediaReceived();
            case "calm" -> new FloorEvent.UrgencyLowered(Urgency.NORMAL);
            case "cancel" -> new FloorEvent.Cancelled(party("E"), Optional.empty());
            case "overdue" ->
                new FloorEvent.QueueTimeout(floor.queue().stream()
                        .mapToLong(FloorRequestEntry::since)
                        .min()
                        .orElse(0));
            default ->
                switch (word.charAt(0)) {
                    case '-' -> new FloorEvent.Released(party(rest));
                    case '?' -> new FloorEvent.PositionAsked(party(rest));
                    case 'x' -> new FloorEvent.Left(party(rest).leg());
                    case '/' ->
                        new FloorEvent.Cancelled(
                                party("E"),
                                Optional.of(Stream.of(rest.split(""))
                                        .map(FloorScript::user)
                                        .collect(toSet())));
                    default -> new FloorEvent.Expired(FloorTimer.valueOf(word));
                };
        };
    }

    /** What the last event sent. */
    String messages() {
        return actions.stream()
                .map(FloorScript::describe)
                .filter(text -> !text.isEmpty())
                .collect(joining("; "));
    }

    /** The phase, the talker and, after a colon, the queue. */
    String state() {
        String queue =
                floor.queue().stream().map(request -> name(request.party())).collect(joining());
        return floor.phase()
                + floor.talker().map(request -> " " + name(request.party())).orElse("")
                + (queue.isEmpty() ? "" : ":" + queue);
    }

    String timers() {
        return running.stream().map(Enum::name).collect(joining(" "));
    }

    private FloorEvent request(String who, int priority, String flags) {
        Basis basis = Stream.of(Basis.IMPLICIT, Basis.UPGRADE, Basis.TALKING)
                .filter(value ->
                        flags.indexOf(Character.toLowerCase(value.name().charAt(0))) >= 0)
                .findFirst()
                .orElse(Basis.EXPLICIT);
        Urgency urgency =
                flags.contains("e") ? Urgency.EMERGENCY : flags.contains("p") ? Urgency.IMMINENT_PERIL : Urgency.NORMAL;
        TalkerIdentity identity = new TalkerIdentity(Optional.of(user(who)), Optional.empty(), false, 1);
        FloorRequestEntry request = new FloorRequestEntry(
                party(who), basis, new FloorRequestRank(urgency, priority), !flags.contains("n"), identity, ++clock);
        return new FloorEvent.Requested(request, !flags.contains("r"), flags.contains("a"));
    }

    private static String describe(FloorAction action) {
        if (action instanceof FloorAction.Grant grant) {
            return "granted " + name(grant.request().party());
        } else if (action instanceof FloorAction.AnnounceTaken) {
            return "taken";
        } else if (action instanceof FloorAction.AnnounceIdle) {
            return "idle";
        } else if (action instanceof FloorAction.SendFloorState remind) {
            return "remind " + name(remind.party());
        } else if (action instanceof FloorAction.Deny deny) {
            return "deny " + name(deny.party()) + deny.cause();
        } else if (action instanceof FloorAction.Revoke revoke) {
            return "revoke " + name(revoke.party()) + revoke.cause();
        } else if (action instanceof FloorAction.Position position) {
            return "place " + name(position.party()) + position.info().position();
        } else if (action instanceof FloorAction.NotifyCancelled notice) {
            return "cancelled " + name(notice.party());
        } else if (action instanceof FloorAction.CancelResult result) {
            return "result " + result.result();
        }
        return action instanceof FloorAction.ReportInactivity ? "inactive" : "";
    }

    private static FloorParty party(String name) {
        return new FloorParty(name.charAt(0), Optional.empty());
    }

    private static UserId user(String name) {
        return UserId.of("sip:" + name + "@example.org");
    }

    private static String name(FloorParty party) {
        return Character.toString(party.leg());
    }
}
