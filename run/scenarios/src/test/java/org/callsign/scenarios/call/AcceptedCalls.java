package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.callsign.scenarios.ScriptedSubscription;

/** The calls that a simulation has seen accepted, and which of them have been given a reason to end. */
final class AcceptedCalls {
    private final List<Accepted> standing = new ArrayList<>();
    private int damagedRows;

    /** One call's clients, with their dialogs and the roster subscriptions that they hold. */
    private record Accepted(Map<ScriptedCallDialog, ScriptedCallClient> lines, List<ScriptedSubscription> rosters) {
        boolean isWhole() {
            return lines.keySet().stream().allMatch(ScriptedCallDialog::up)
                    && rosters.stream().allMatch(roster -> roster.state().startsWith("active"));
        }
    }

    void add(Map<ScriptedCallDialog, ScriptedCallClient> lines, List<ScriptedSubscription> rosters) {
        standing.add(new Accepted(lines, rosters));
    }

    int size() {
        return standing.size();
    }

    /** A row has been damaged, which may cost one call. */
    void rowDamaged() {
        damagedRows++;
    }

    /** Everyone hangs up in the oldest call. */
    void hangUpOne() {
        if (!standing.isEmpty()) {
            hangUp(standing.remove(0));
        }
    }

    /** Sends a refresh in each dialog, without letting time pass. */
    void postRefreshes() {
        standing.forEach(call -> call.lines().forEach((line, radio) -> radio.agent.post(line.request("UPDATE"))));
    }

    /** Refreshes each dialog, and fails if a call or a subscription has ended without a reason. */
    void check(String after) {
        for (Accepted call : List.copyOf(standing)) {
            call.lines().forEach((line, radio) -> {
                if (line.up()
                        && !radio.agent.send(line.request("UPDATE")).response().success()) {
                    line.hangUp();
                }
            });
            if (!call.isWhole()) {
                assertThat(damagedRows--)
                        .as("damaged rows that account for a call's end after " + after)
                        .isPositive();
                standing.remove(call);
                hangUp(call);
            }
        }
    }

    private static void hangUp(Accepted call) {
        call.lines().keySet().stream().filter(ScriptedCallDialog::up).forEach(ScriptedCallDialog::hangUp);
    }
}
