package org.callsign.launcher.client;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.AliasId;
import org.callsign.api.Identity;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.client.Call;
import org.callsign.client.Client;
import org.callsign.client.FloorStatus;
import org.callsign.client.TrafficListener;
import org.callsign.codec.McpttInfo;
import org.callsign.sip.SipMessage;

/** Tells the user what happens to a client and its calls. */
final class ClientEventPrinter implements TrafficListener {
    volatile boolean tracing;

    private final ShortNames names;
    private final Consumer<String> output;

    ClientEventPrinter(ShortNames names, Consumer<String> output) {
        this.names = names;
        this.output = output;
    }

    void follow(Client client) {
        client.groups().onChange(groups -> settled("Groups: ", groups));
        client.aliases().onChange(aliases -> settled("Aliases: ", aliases));
        client.messages().forEach(info -> output.accept(message(info)));
    }

    private void settled(String heading, Map<? extends Identity, String> entries) {
        if (entries.values().stream().noneMatch(status -> status.endsWith("ing"))) {
            output.accept(heading + list(entries));
        }
    }

    String list(Map<? extends Identity, String> entries) {
        return entries.isEmpty()
                ? "none"
                : entries.entrySet().stream()
                        .map(entry -> names.name(entry.getKey()) + " (" + entry.getValue() + ")")
                        .collect(joining(", "));
    }

    void follow(Call call) {
        call.state().onChange(state -> {
            if (state == Call.State.ENDED) {
                output.accept("The call has ended"
                        + call.info()
                                .get(McpttInfo.RELEASE_REASON)
                                .map(reason -> ": " + reason.text())
                                .orElse("")
                        + ".");
            }
        });
        call.urgency()
                .onChange(urgency -> output.accept("The call's urgency is " + MessageSummary.word(urgency) + "."));
        call.floor().onChange(floor -> floor(floor).ifPresent(output));
        call.roster().onChange(roster -> {
            if (!roster.isEmpty()) {
                output.accept(roster(roster));
            }
        });
    }

    /** Such as "first-to-answer call from dan to chief". */
    String describe(Call call) {
        McpttInfo info = call.info();
        Urgency urgency = call.urgency().get();
        return (urgency == Urgency.NORMAL ? "" : MessageSummary.word(urgency).toUpperCase(Locale.ROOT) + " ")
                + info.get(McpttInfo.SESSION_TYPE)
                        .map(type -> MessageSummary.word(type) + " ")
                        .orElse("")
                + "call"
                + with(" from ", info.get(McpttInfo.CALLING_USER_ID))
                + with(" as ", info.get(McpttInfo.FUNCTIONAL_ALIAS_URI))
                + with(" to ", info.get(McpttInfo.CALLED_FUNCTIONAL_ALIAS_URI))
                + with(" in ", info.get(McpttInfo.CALLING_GROUP_ID))
                + with(", answered by ", info.get(McpttInfo.CALLED_PARTY_ID).map(UserId::new));
    }

    Optional<String> floor(FloorStatus floor) {
        return switch (floor.status()) {
            case NONE, REQUESTING, RELEASING -> Optional.empty();
            case IDLE -> Optional.of("The floor is free.");
            case GRANTED -> Optional.of("You have the floor.");
            case QUEUED -> Optional.of("You are number " + floor.position() + " in the queue.");
            case TAKEN ->
                Optional.of(floor.talker().map(names::name).orElse("Someone") + with(" as ", floor.alias())
                        + " has the floor.");
        };
    }

    String roster(Map<UserId, Optional<AliasId>> roster) {
        return roster.entrySet().stream()
                .map(entry -> names.name(entry.getKey()) + with(" as ", entry.getValue()))
                .collect(joining(", ", "In the call: ", ""));
    }

    private String message(McpttInfo info) {
        if (info.is(McpttInfo.ALERT_IND_RCVD)) {
            return info.is(McpttInfo.ALERT_IND) ? "Your alert is raised." : "Your alert is cancelled.";
        }
        Optional<String> what = info.get(McpttInfo.ALERT_IND)
                .filter(raised -> raised || !info.is(McpttInfo.EMERGENCY_IND))
                .map(raised -> raised ? "EMERGENCY ALERT" : "Alert cancelled")
                .or(() -> info.get(McpttInfo.EMERGENCY_IND).map(on -> on ? "EMERGENCY" : "Emergency cancelled"))
                .or(() -> info.get(McpttInfo.IMMINENT_PERIL_IND)
                        .map(on -> on ? "IMMINENT PERIL" : "Imminent peril cancelled"));
        return what.orElse("Message")
                + with(" from ", info.get(McpttInfo.CALLING_USER_ID))
                + with(" in ", info.get(McpttInfo.CALLING_GROUP_ID))
                + ".";
    }

    private String with(String word, Optional<? extends Identity> id) {
        return id.map(value -> word + names.name(value)).orElse("");
    }

    @Override
    public void sip(Uri client, Direction direction, SipMessage message) {
        trace(direction, MessageSummary.of(message));
    }

    @Override
    public void media(Uri client, Direction direction, Datagram datagram) {
        MessageSummary.of(datagram).forEach(summary -> trace(direction, summary));
    }

    private void trace(Direction direction, MessageSummary summary) {
        if (tracing) {
            output.accept((direction == Direction.SENT ? "  -> " : "  <- ") + summary.label() + "  " + summary.note());
        }
    }
}
